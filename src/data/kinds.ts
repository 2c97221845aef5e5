// What counts as data. Three readers share this table, and differ on purpose:
// - A view copies one level, as frameworks compare by identity. It has only what `copyOneLevel` copies.
// - `snapshot` copies at any depth what it can `create`. It reads enumerable fields, through getters,
//   and the hidden fields of a class instance.
// - The checks only compare, so they look into every kind. They read hidden fields, and call no getter.
import { isObject } from "../core/errors.js";
import { isSession } from "../core/identity.js";

export interface Kind<Value extends object = object> {
  /** A new list of what it holds besides its fields. A typed array is its own list. */
  itemsOf?(value: Value): unknown[] | Uint8Array;
  /** Its own enumerable keys, apart from those of its items. */
  keysOf?(value: Value): PropertyKey[];
  /** Starts a deep copy. */
  create?(source: Value): Value;
  /** Ends it, once the copies of its items exist. */
  fill?(copy: Value, items: unknown[]): void;
  copyOneLevel?(value: Value): object;
}

/** The name of the built-in class behind `value`, from any realm, or else its `Symbol.toStringTag`. */
export function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** Whether `value` is of a class of its own, and not just of its built-in `kind`. */
export function isInstance(value: object, kind: Kind): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  const base: unknown = kind === OBJECT ? prototype : prototype && Object.getPrototypeOf(prototype);
  return base !== null && Object.getPrototypeOf(base) !== null;
}

function symbolsOf(value: object): symbol[] {
  const symbols = Object.getOwnPropertySymbols(value);
  if (symbols.length === 0) return symbols;
  return symbols.filter((key) => Object.prototype.propertyIsEnumerable.call(value, key));
}

function keysOf(value: object): PropertyKey[] {
  const names = Object.keys(value);
  const symbols = symbolsOf(value);
  return symbols.length === 0 ? names : [...names, ...symbols];
}

function keysOfArray(array: unknown[]): PropertyKey[] {
  // Counting is many times faster than listing every index as a string.
  const mayHaveHoles = array.includes(undefined);
  const itemCount = mayHaveHoles ? array.filter(() => true).length : array.length;
  const hasFields = Object.values(array).length > itemCount;
  return hasFields ? keysOf(array).slice(itemCount) : symbolsOf(array);
}

/** Its own fields that are not enumerable. A hidden getter is no field, and may not be safe to call. */
export function hiddenKeysOf(instance: object): PropertyKey[] {
  return Reflect.ownKeys(instance).filter((key) => {
    const field = Object.getOwnPropertyDescriptor(instance, key);
    const isLength = key === "length" && Array.isArray(instance);
    return field?.enumerable === false && "value" in field && !isLength;
  });
}

export const OBJECT: Kind = {
  keysOf,
  create: () => ({}),
  copyOneLevel: (value) => ({ __proto__: Object.getPrototypeOf(value) as unknown, ...value }),
};

export const ARRAY: Kind<unknown[]> = {
  // It keeps holes, and calls no constructor of a subclass.
  itemsOf: (array) => ([] as unknown[]).concat(array),
  keysOf: keysOfArray,
  create: () => [],
  fill(copy, items) {
    copy.length = items.length;
    items.forEach((item, at) => {
      copy[at] = item;
    });
  },
  copyOneLevel: (array) => array.slice(),
};

export const MAP: Kind<Map<unknown, unknown>> = {
  itemsOf: (map) => [...map].flat(),
  keysOf,
  create: () => new Map(),
  fill(copy, items) {
    for (let at = 0; at < items.length; at += 2) copy.set(items[at], items[at + 1]);
  },
  copyOneLevel: (map) => new (map.constructor as MapConstructor)(map),
};

export const SET: Kind<Set<unknown>> = {
  itemsOf: (set) => [...set],
  keysOf,
  create: () => new Set(),
  fill(copy, items) {
    for (const item of items) copy.add(item);
  },
  copyOneLevel: (set) => new (set.constructor as SetConstructor)(set),
};

export const DATE: Kind<Date> = {
  itemsOf: (date) => [date.getTime()],
  keysOf,
  create: (date) => new Date(date.getTime()),
};

export const TYPED_ARRAY: Kind<Uint8Array> = {
  itemsOf: (array) => array,
  create(array) {
    const BuiltIn = Reflect.get(globalThis, tagOf(array)) as Uint8ArrayConstructor;
    // One whose buffer was transferred is empty, and cannot be read.
    return array.length === 0 ? new BuiltIn() : new BuiltIn(array);
  },
};

/** Errors, promises, regular expressions, host objects, and classes with a tag of their own. */
export const OTHER: Kind = {};

const BY_TAG = /* @__PURE__ */ new Map<string, Kind>([
  ["Object", OBJECT],
  ["Array", ARRAY],
  ["Map", MAP],
  ["Set", SET],
  ["Date", DATE],
]);

/** Such a window, or its `location`, seems to be a plain object, and throws when it is read. */
function isOfOtherOrigin(value: object): boolean {
  if (Object.getPrototypeOf(value) !== null) return false;
  try {
    void value.constructor;
    return false;
  } catch {
    return true;
  }
}

export function kindOf(value: object): Kind {
  if (isOfOtherOrigin(value)) return OTHER;
  const tag = tagOf(value);
  const isTypedArray = ArrayBuffer.isView(value) && tag !== "DataView" && tag in globalThis;
  return isTypedArray ? TYPED_ARRAY : (BY_TAG.get(tag) ?? OTHER);
}

/** An element, template or component. Those of Svelte and Solid are functions or DOM nodes. */
function isOfFramework(value: Record<string, unknown>): boolean {
  const isReact = typeof value.$$typeof === "symbol";
  const isPreact = typeof value.constructor !== "function" && "props" in value && "__v" in value;
  const isVue = value.__v_isVNode === true || typeof value.setup === "function";
  const isLit = "_$litType$" in value || "_$litDirective$" in value;
  const isAngular = typeof value.createEmbeddedView === "function";
  return isReact || isPreact || isVue || isLit || isAngular;
}

/** Whether a deep walk may enter `value`. The others lead to the whole of a running app. */
export function isData(value: unknown): value is object {
  if (!isObject(value) || isOfOtherOrigin(value) || isSession(value)) return false;
  const isNode = "nodeType" in value && "ownerDocument" in value;
  return !isNode && !isOfFramework(value as Record<string, unknown>);
}
