// Creating flags, and finding them by name or object.
import { check, createError } from "./errors.js";
import { track } from "./links.js";
import type { Flag, Scope } from "./nodes.js";

function createFlag(scope: Scope, name: string): Flag {
  return {
    _first: undefined,
    _last: undefined,
    _activeLink: undefined,
    _scope: scope,
    _name: name,
    _count: 0,
    _notifiedAt: 0,
    _round: 0,
    _firedInRound: 0,
    _laps: undefined,
  };
}

function checkKey(key: unknown): asserts key is string | object {
  check(
    key && (typeof key === "string" || (typeof key === "object" && !Array.isArray(key))),
    "flag",
    "a non-empty string or an object. Triggers carry no payload",
  );
}

function className(object: object): string {
  return (object.constructor as { name?: string } | undefined)?.name || "Object";
}

export function initFlags(scope: Scope, args: readonly unknown[]): void {
  if (scope.disposed) return;
  const keys = args.flat();
  keys.forEach(checkKey);
  const objectFlags = scope._root._objectFlags;
  let top = scope;
  while (top._parent) top = top._parent;
  for (const key of keys as (string | object)[]) {
    if (typeof key === "string") {
      if (!scope._flags.has(key)) scope._flags.set(key, createFlag(scope, scope.ns(key)));
    } else if (!objectFlags.has(key)) objectFlags.set(key, createFlag(top, className(key)));
  }
}

function unknownFlag(scope: Scope, key: unknown): Flag {
  // Late calls never throw, so they get a flag that is as dead as their scope.
  if (scope.disposed) return createFlag(scope, "");
  checkKey(key);
  const known: string[] = [];
  for (let owner: Scope | undefined = scope; owner; owner = owner._parent) {
    for (const name of owner._flags.keys()) if (known.length < 10) known.push(name);
  }
  const named =
    typeof key === "string" ? JSON.stringify(key) : `${className(key)}. Triggers carry no payload`;
  throw createError(
    "UNKNOWN_FLAG",
    `Unknown flag ${named}. Call init first. Known flags: ${JSON.stringify(known)}`,
  );
}

export function findFlag(scope: Scope, key: unknown): Flag {
  for (let owner: Scope | undefined = scope; owner; owner = owner._parent) {
    const flag = owner._flags.get(key as string);
    if (flag) return flag;
  }
  return scope._root._objectFlags.get(key as object) ?? unknownFlag(scope, key);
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
