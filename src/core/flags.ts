// Creating flags, and finding them by name or object.
import { check, createError } from "./errors.js";
import { track } from "./links.js";
import type { Flag, Scope } from "./nodes.js";

type Key = string | object;

function createFlag(scope: Scope, name: string): Flag {
  return {
    _first: undefined,
    _last: undefined,
    _activeLink: undefined,
    _scope: scope,
    _name: name,
    _count: 0,
    _notifiedAt: 0,
  };
}

function checkKey(key: unknown): Key {
  check(
    key && (typeof key === "string" || (typeof key === "object" && !Array.isArray(key))),
    "flag",
    "a non-empty string or an object",
  );
  return key;
}

function className(object: object): string {
  return object.constructor?.name || "Object";
}

export function initFlags(scope: Scope, args: readonly unknown[]): void {
  if (scope.disposed) return;
  for (const key of args.flat().map(checkKey)) {
    if (typeof key === "string") {
      if (!scope._flags.has(key)) scope._flags.set(key, createFlag(scope, scope.ns(key)));
    } else if (!scope._objectFlags.has(key)) {
      scope._objectFlags.set(key, createFlag(scope._root, className(key)));
    }
  }
}

function unknownFlag(scope: Scope, key: unknown): Flag {
  // Late calls never throw, so they get a flag that is as dead as their scope.
  if (scope.disposed) return createFlag(scope, "");
  checkKey(key);
  let known: string[] = [];
  for (let owner: Scope | undefined = scope; owner; owner = owner._parent) {
    known = [...known, ...owner._flags.keys()].slice(0, 10);
  }
  const named =
    typeof key === "string"
      ? `"${key}"`
      : `${className(key as object)} (triggers carry no payload)`;
  throw createError("UNKNOWN_FLAG", `Unknown flag ${named}: init it first. Known: ${known}`);
}

function findFlag(scope: Scope, key: unknown): Flag {
  for (let owner: Scope | undefined = scope; owner; owner = owner._parent) {
    const flag = owner._flags.get(key as string);
    if (flag) return flag;
  }
  return scope._objectFlags.get(key as object) ?? unknownFlag(scope, key);
}

/** Finds all flags before any is used, so that one bad flag leaves the session as it was. */
export function findFlags(scope: Scope, args: unknown[]): Flag[] {
  return (args.some(Array.isArray) ? args.flat() : args).map((key) => findFlag(scope, key));
}

function readFlag(flag: Flag): number {
  track(flag);
  return flag._count;
}

export function readCount(scope: Scope, keys: unknown): number {
  return Array.isArray(keys)
    ? findFlags(scope, [keys]).reduce((sum, flag) => sum + readFlag(flag), 0)
    : readFlag(findFlag(scope, keys));
}
