// A deep copy of any data, and the first place where the data has changed since. Unlike `snapshot`,
// it calls no getter, sees hidden fields, and takes an equal new object for no change. Both walks
// go through a queue, so deep nesting cannot overflow the stack.
import { isSession, kindOf } from "../internal/index.js";

/** A property, or else a step as it is written, such as `.get("a")`. */
type Key = PropertyKey | [step: string];

/** What an object holds, one level deep. */
interface Shape {
  prototype: unknown;
  keys: Key[];
  values: unknown[];
  bytes?: Uint8Array;
}

/** Stands for an object. Its values are copies in turn. */
class Copy {
  shape!: Shape;
}

/** The copy of each object so far. Copies that are taken with one of these share their parts. */
export type Copies = Map<object, Copy>;
/** The objects that each copy is known to equal. */
export type Matches = Map<Copy, object[]>;

export interface Change {
  /** Such as `.rows[3].name`. */
  steps: string;
  before: unknown;
  after: unknown;
}

/** Stands for the value of a key that is not there. */
const ABSENT = /* @__PURE__ */ Symbol("absent");
/** Above this, an array is read by index alone, which is many times faster. */
const LONG_ARRAY = 1000;
const PAIRS_PER_PAUSE = 500;

function stepTo(key: Key): string {
  if (Array.isArray(key)) return key[0];
  if (typeof key !== "string") return `[${key.toString()}]`;
  if (/^[A-Za-z_$][\w$]*$/.test(key)) return `.${key}`;
  return `[${/^\d+$/.test(key) ? key : JSON.stringify(key)}]`;
}

/** Sessions, DOM nodes and React elements lead to the whole of a running app. */
export function isData(value: unknown): value is object {
  if (!value || typeof value !== "object" || isSession(value)) return false;
  return !("$$typeof" in value || ("nodeType" in value && "ownerDocument" in value));
}

function* contentsOf(object: object, kind: string): Generator<[step: string, value: unknown]> {
  if (kind === "Date") yield ["", (object as Date).getTime()];
  if (kind === "RegExp") yield ["", (object as RegExp).toString()];
  if (kind === "Set" || object instanceof Set) yield [".values()", [...(object as Set<unknown>)]];
  if (kind === "Map" || object instanceof Map) {
    const map = object as Map<unknown, unknown>;
    let index = 0;
    for (const [key, value] of map) {
      const isPrintable = typeof key === "string" || Number.isFinite(key);
      yield [isPrintable ? `.get(${JSON.stringify(key)})` : `.values()[${index}]`, value];
      index++;
    }
    yield [".keys()", [...map.keys()]];
  }
}

function shapeOf(object: object): Shape {
  const prototype: unknown = Object.getPrototypeOf(object);
  const kind = kindOf(object);
  const view = kind === "ArrayBuffer" ? new DataView(object as ArrayBuffer) : object;
  if (ArrayBuffer.isView(view)) {
    const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
    return { prototype, keys: [], values: [], bytes };
  }
  if (Array.isArray(object) && object.length > LONG_ARRAY) {
    return {
      prototype,
      keys: [...object.keys(), "length"],
      values: [...(object as unknown[]), object.length],
    };
  }
  const own = Reflect.ownKeys(object);
  // A getter is never called, as it could change the data.
  const values = own.map((key): unknown => Object.getOwnPropertyDescriptor(object, key)?.value);
  const keys: Key[] = own;
  for (const [step, value] of kind === "Object" ? [] : contentsOf(object, kind)) {
    keys.push([step]);
    values.push(value);
  }
  return { prototype, keys, values };
}

/** Copies `root` without changing it. What is not data stays as it is. */
export function copyDeep(root: unknown, copies: Copies = new Map()): unknown {
  const waiting: [object, Copy][] = [];
  const copyOf = (value: unknown): unknown => {
    if (!isData(value)) return value;
    let copy = copies.get(value);
    if (!copy) {
      copies.set(value, (copy = new Copy()));
      waiting.push([value, copy]);
    }
    return copy;
  };

  const result = copyOf(root);
  for (let next; (next = waiting.pop());) {
    const shape = (next[1].shape = shapeOf(next[0]));
    shape.values = shape.values.map(copyOf);
    if (shape.bytes) shape.bytes = shape.bytes.slice();
  }
  return result;
}

/** A copy or value, what is in its place now, and how the walk got there. */
type Pair = [before: unknown, after: unknown, holder?: Pair, key?: Key];

function toChange(pair: Pair): Change {
  let steps = "";
  for (let each = pair; each[2]; each = each[2]) steps = stepTo(each[3]!) + steps;
  return { steps, before: pair[0], after: pair[1] };
}

function findChangedBytes(pair: Pair, before: Uint8Array, after: Uint8Array): Pair | undefined {
  if (before.length !== after.length) return pair;
  const index = before.findIndex((byte, at) => byte !== after[at]);
  if (index < 0) return undefined;
  const width = (pair[1] as Partial<Uint8Array>).BYTES_PER_ELEMENT ?? 1;
  const start = index - (index % width);
  const itemIn = (bytes: Uint8Array): unknown =>
    width > 1
      ? new ((pair[1] as object).constructor as Uint8ArrayConstructor)(
          bytes.slice(start, start + width).buffer,
        )[0]
      : bytes[index];
  return [itemIn(before), itemIn(after), pair, start / width];
}

/** Returns the new values in the order of the old keys, or else the key that was added or removed. */
function align(pair: Pair, before: Shape, after: Shape): { values: unknown[] } | { odd: Pair } {
  const isInOrder =
    before.keys.length === after.keys.length &&
    before.keys.every((key, at) => key === after.keys[at]);
  if (isInOrder) return after;
  const byStep = ({ keys, values }: Shape): Map<string, unknown> =>
    new Map(keys.map((key, at) => [stepTo(key), values[at]]));
  const [old, now] = [byStep(before), byStep(after)];
  for (const [step, value] of old)
    if (!now.has(step)) return { odd: [value, ABSENT, pair, [step]] };
  for (const [step, value] of now)
    if (!old.has(step)) return { odd: [ABSENT, value, pair, [step]] };
  return { values: [...old.keys()].map((step) => now.get(step)) };
}

export interface Search {
  /** Spares the work on data that an earlier search found unchanged, and learns from this one. */
  matches?: Matches;
  /** Take any function for any other, as a `read` makes its callbacks anew. */
  ignoresFunctions?: boolean;
}

/** Looks for a difference between a copy and the data now. It pauses often, for the caller to rest. */
export function* searchForChange(
  copy: unknown,
  data: unknown,
  { matches, ignoresFunctions }: Search = {},
): Generator<void, Change | undefined> {
  const queue: Pair[] = [[copy, data]];
  const met: Matches = new Map();
  let done = 0;
  for (const pair of queue) {
    if (++done % PAIRS_PER_PAUSE === 0) yield;
    const [before, after] = pair;
    if (!(before instanceof Copy && isData(after))) {
      const areFunctions = typeof before === "function" && typeof after === "function";
      if (Object.is(before, after) || (ignoresFunctions && areFunctions)) continue;
      return toChange(pair);
    }
    if (matches?.get(before)?.includes(after) || met.get(before)?.includes(after)) continue;
    met.set(before, [...(met.get(before) ?? []), after]);

    const [old, now] = [before.shape, shapeOf(after)];
    if (old.prototype !== now.prototype) return toChange(pair);
    const bytes = old.bytes && findChangedBytes(pair, old.bytes, now.bytes!);
    if (bytes) return toChange(bytes);
    const aligned = align(pair, old, now);
    if ("odd" in aligned) return toChange(aligned.odd);
    aligned.values.forEach((value, at) => {
      if (!Object.is(old.values[at], value))
        queue.push([old.values[at], value, pair, old.keys[at]!]);
    });
  }
  for (const [each, objects] of matches ? met : []) {
    matches!.set(each, objects);
    if (++done % PAIRS_PER_PAUSE === 0) yield;
  }
  return undefined;
}

/** Runs some work through its pauses. */
export function finish<Result>(work: Generator<void, Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** A path that does not begin with a property's name borrows the flag's. */
export function pathOf({ steps }: Change, flag: string): string {
  return /^\.[\w$]+(?![\w$(])/.test(steps) ? steps.slice(1) : flag + steps;
}

const PREVIEWED_FIELDS = 2;

/** A few words for one side of a change. */
export function describe(value: unknown, isNested?: boolean): string {
  if (value === ABSENT) return "nothing";
  if (typeof value === "string")
    return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === "function") return "a function";
  if (Object(value) !== value) return String(value);
  if (isNested) return "…";
  const { prototype, keys, values } =
    value instanceof Copy ? value.shape : shapeOf(value as object);
  const name = (prototype as object | null)?.constructor?.name || "Object";
  if (name === "Array") return `Array(${describe(values[keys.indexOf("length")])})`;
  if (!keys.length) return name;
  const fields = keys
    .slice(0, PREVIEWED_FIELDS)
    .map((key, at) => `${stepTo(key).replace(/^\./, "")}: ${describe(values[at], true)}`);
  if (keys.length > PREVIEWED_FIELDS) fields.push("…");
  return `${name === "Object" ? "" : `${name} `}{ ${fields.join(", ")} }`;
}
