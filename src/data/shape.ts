// What the checks see of an object, one level deep, with the name of each step into it.
import type { Contents } from "../core/records.js";
import { bytesOf } from "./bytes.js";
import { DATE, kindOf, MAP, OBJECT, SET, tagOf } from "./kinds.js";

/** A property, or else a step as it is written, such as `.get("a")`. */
export type Key = PropertyKey | { step: string };

export interface Shape {
  prototype: unknown;
  keys: Key[];
  values: unknown[];
  bytes?: Uint8Array;
  /** The keys that are not enumerable, if there are any besides an array's length. */
  hidden?: Key[] | undefined;
}

/** Above this, an array is read by index alone, which is many times faster. */
const LONG_ARRAY = 1000;

export function stepTo(key: Key): string {
  if (typeof key === "object") return key.step;
  if (typeof key !== "string") return `[${key.toString()}]`;
  if (/^[A-Za-z_$][\w$]*$/.test(key)) return `.${key}`;
  return `[${/^\d+$/.test(key) ? key : JSON.stringify(key)}]`;
}

type Part = [step: string, value: unknown];

function* partsOfMap(map: Map<unknown, unknown>): Generator<Part> {
  let index = 0;
  for (const [key, value] of map) {
    const isPrintable = typeof key === "string" || Number.isFinite(key);
    yield [isPrintable ? `.get(${JSON.stringify(key)})` : `.values()[${index}]`, value];
    index++;
  }
  yield [".keys()", [...map.keys()]];
}

/** What a built-in holds outside its fields. A subclass may have a tag of its own. */
function innerPartsOf(object: object): Iterable<Part> {
  const kind = kindOf(object);
  if (kind === OBJECT) return [];
  if (kind === DATE) return [["", (object as Date).getTime()]];
  if (kind === SET || object instanceof Set) return [[".values()", [...(object as Set<unknown>)]]];
  if (kind === MAP || object instanceof Map) return partsOfMap(object as Map<unknown, unknown>);
  return tagOf(object) === "RegExp" ? [["", (object as RegExp).toString()]] : [];
}

/** The same for a snapshot, as it was made. Its `Map`, `Set` or `Date` may have been written to since. */
function innerPartsIn(object: object, { items }: Contents): Iterable<Part> {
  const kind = kindOf(object);
  if (kind === DATE) return [["", items[0]]];
  if (kind === SET) return [[".values()", [...items]]];
  if (kind !== MAP) return [];
  const map = new Map<unknown, unknown>();
  MAP.fill?.(map, items as unknown[]);
  return partsOfMap(map);
}

type Fields = Pick<Shape, "keys" | "values" | "hidden">;

function itemsAsFields(items: unknown[] | Uint8Array): Fields {
  return { keys: [...items.keys(), "length"], values: [...items, items.length] };
}

function allFieldsOf(object: object): Fields {
  if (Array.isArray(object) && object.length > LONG_ARRAY) return itemsAsFields(object);
  const keys = Reflect.ownKeys(object);
  let hidden: Key[] | undefined;
  const values = keys.map((key): unknown => {
    const field = Object.getOwnPropertyDescriptor(object, key);
    if (!field?.enumerable && key !== "length") hidden = [...(hidden ?? []), key];
    // A getter is never called, as it could change the data.
    return field?.value;
  });
  return { keys, values, hidden };
}

function fieldsIn(object: object, { items, keys, values }: Contents): Fields {
  const indexed = Array.isArray(object) ? itemsAsFields(items) : { keys: [], values: [] };
  return { keys: [...indexed.keys, ...keys], values: [...indexed.values, ...values] };
}

/** With `contents`, it has only the fields that a snapshot has. */
export function shapeOf(object: object, contents?: Contents): Shape {
  const prototype: unknown = Object.getPrototypeOf(object);
  const bytes = bytesOf(object);
  if (bytes) return { prototype, keys: [], values: [], bytes };
  const { keys, values, hidden } = contents ? fieldsIn(object, contents) : allFieldsOf(object);
  const innerParts = contents ? innerPartsIn(object, contents) : innerPartsOf(object);
  for (const [step, value] of innerParts) {
    keys.push({ step });
    values.push(value);
  }
  return { prototype, keys, values, hidden };
}
