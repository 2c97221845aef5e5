// Creating flags, and finding them by name or object.
import { check, createError } from "./errors.js";
import { track } from "./links.js";
import type { Flag, Scope } from "./nodes.js";

type Key = string | object;

/** Stands in for a scope's flags or children until it has some. Nothing is ever added to it. */
export const NONE = /* @__PURE__ */ new Map<never, never>();

function createFlag(scope: Scope, name: string): Flag {
  const flag: Flag = {
    _first: undefined,
    _last: undefined,
    _activeLink: undefined,
    _scope: scope,
    _name: name,
    _count: 0,
    _notifiedAt: 0,
    _round: 0,
    _unchecked: 0,
    _ownCause: undefined,
  };
  flag._ownCause = { _flag: flag, _parent: undefined };
  return flag;
}

function checkKey(key: unknown): Key {
  check(
    (key && typeof key === "string") || (key && typeof key === "object" && !Array.isArray(key)),
    "flag",
    "a non-empty string or an object",
  );
  return key;
}

function className(object: object): string {
  return object.constructor?.name || "Object";
}

export function initFlags(scope: Scope, args: readonly unknown[]): Scope {
  if (scope.disposed) return scope;
  for (const key of args.flat().map(checkKey)) {
    if (typeof key === "string") {
      if (scope._flags === NONE) scope._flags = new Map();
      if (!scope._flags.get(key)) scope._flags.set(key, createFlag(scope, scope.ns(key)));
    } else if (!scope._objectFlags.get(key)) {
      scope._objectFlags.set(key, createFlag(scope._root, className(key)));
    }
  }
  return scope;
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
      : `${className(key as object)} (pass no proxy; triggers carry no payload)`;
  throw createError(
    "UNKNOWN_FLAG",
    `Unknown flag ${named}: init it in this session${known.length ? `. Known: ${known}` : ""}`,
  );
}

/** Finds nothing for an array or a bad key, so it also tells when one flag can skip the rest. */
export function lookUp(scope: Scope, key: unknown): Flag | undefined {
  return (
    scope._flags.get(key as string) ??
    (scope._parent ? lookUp(scope._parent, key) : scope._objectFlags.get(key as object))
  );
}

/** Finds all flags before any is used, so that one bad flag leaves the session as it was. */
export function findFlags(scope: Scope, args: unknown[]): Flag[] {
  return args.flat().map((key) => lookUp(scope, key) ?? unknownFlag(scope, key));
}

export function readCount(scope: Scope, keys: unknown): number {
  const flag = lookUp(scope, keys);
  if (flag === undefined)
    return findFlags(scope, [keys]).reduce((sum, each) => (track(each), sum + each._count), 0);
  track(flag);
  return flag._count;
}
