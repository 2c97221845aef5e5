// Frameworks compare by identity, and would miss a change inside the same collection.

type Collection = Map<unknown, unknown> & { constructor: new (from: unknown) => object };

export function isSameList(first: unknown[], second: unknown[]): boolean {
  return first.length === second.length && first.every((item, at) => Object.is(item, second[at]));
}

/** Judged by name, as one from an iframe or a test's sandbox has other prototypes. */
function isMapOrSet(value: object): value is Collection {
  const tag = (value as Collection)[Symbol.toStringTag];
  return /^(Map|Set)$/.test(tag) && value.constructor.name === tag;
}

function contentsOf(value: object): unknown[] {
  return Array.isArray(value)
    ? value
    : (isMapOrSet(value) ? [...value.entries()] : Object.entries(value)).flat();
}

/**
 * Copies an array, plain object, `Map` or `Set` one level deep, unless `old` is such a copy already.
 * Anything else passes as it is.
 */
export function copyOf(value: unknown, old: unknown): unknown {
  if (!value || typeof value !== "object") return value;
  const prototype = Object.getPrototypeOf(value) as object | null;
  const isPlain = !prototype || !Object.getPrototypeOf(prototype);
  if (!isPlain && !Array.isArray(value) && !isMapOrSet(value)) return value;
  const isOfSameKind = old && Object.getPrototypeOf(old) === prototype;
  if (isOfSameKind && isSameList(contentsOf(value), contentsOf(old))) return old;
  if (Array.isArray(value)) return value.slice();
  return isPlain
    ? { __proto__: prototype, ...value }
    : new (value as Collection).constructor(value);
}
