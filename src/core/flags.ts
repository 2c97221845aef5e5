// Creating flags, and finding them by name or object.
import { check, createError, isName, isObject } from "./errors.js";
import { track } from "./links.js";
import { NONE, type Flag, type Scope } from "./records.js";

type Key = string | object;

const MAX_NAMES_LISTED = 10;
const NO_PAYLOAD = "If it is data for a listener, store it instead: triggers carry no payload";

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
  const isKey = isName(key) || (isObject(key) && !Array.isArray(key));
  check(isKey, "flag", `a non-empty string or an object, or one array of those. ${NO_PAYLOAD}`);
  return key;
}

function className(object: object): string {
  return object.constructor?.name || "Object";
}

function initName(scope: Scope, name: string): void {
  if (scope._flags === NONE) scope._flags = new Map();
  if (!scope._flags.has(name)) scope._flags.set(name, createFlag(scope, scope.ns(name)));
}

function initObject(scope: Scope, object: object): void {
  if (scope._objectFlags.has(object)) return;
  scope._objectFlags.set(object, createFlag(scope._root, className(object)));
}

export function initFlags(scope: Scope, args: readonly unknown[]): void {
  if (scope.disposed) return;
  for (const key of args.flat().map(checkKey)) {
    if (typeof key === "string") initName(scope, key);
    else initObject(scope, key);
  }
}

function namesKnownTo(scope: Scope | undefined): string[] {
  return scope ? [...scope._flags.keys(), ...namesKnownTo(scope._parent)] : [];
}

function explainUnknown(scope: Scope, key: Key, mayBePayload: boolean): string {
  const names = namesKnownTo(scope).slice(0, MAX_NAMES_LISTED);
  const known = names.length > 0 ? ` Known flags include "${names.join('", "')}".` : "";
  const advice = mayBePayload || isObject(key) ? ` ${NO_PAYLOAD}.${known}` : known;
  if (typeof key === "string") {
    return `Unknown flag "${key}". Check its spelling, or init it in this session first. A store's flags exist only once that store has been used.${advice}`;
  }
  return `Unknown flag: an object of class ${className(key)}. Init it in this session, and pass no proxy of it and no copy from a view or a snapshot.${advice}`;
}

/** The fast path for one known flag. For an array or a bad key it finds nothing: use `findFlags` then. */
export function lookUp(scope: Scope, key: unknown): Flag | undefined {
  const own = scope._flags.get(key as string);
  if (own !== undefined) return own;
  if (scope._parent !== undefined) return lookUp(scope._parent, key);
  return scope._objectFlags.get(key as object);
}

/** Finds all flags before any is used, so that one bad flag leaves the session as it was. */
export function findFlags(scope: Scope, args: unknown[]): Flag[] {
  return args.flat().map((key) => {
    const flag = lookUp(scope, key);
    if (flag !== undefined) return flag;
    // A call on a disposed scope must not throw, so it gets a dummy flag that never fires.
    if (scope.disposed) return createFlag(scope, "");
    // Only `trigger` passes several arguments. Its caller may have meant one as an event's payload.
    throw createError("UNKNOWN_FLAG", explainUnknown(scope, checkKey(key), args.length > 1));
  });
}

function readSum(scope: Scope, keys: unknown): number {
  let sum = 0;
  for (const flag of findFlags(scope, [keys])) {
    track(flag);
    sum += flag._count;
  }
  return sum;
}

/** The body of `watch`. The loop is in `readSum`, so that the engine can inline this into an observer. */
export function readCount(scope: Scope, keys: unknown): number {
  const only = lookUp(scope, keys);
  if (only === undefined) return readSum(scope, keys);
  track(only);
  return only._count;
}
