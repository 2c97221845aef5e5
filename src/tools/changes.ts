// A deep copy of any data, and the first place where two such copies differ. Both work through a
// queue, so deep nesting cannot overflow the stack.
import { isSession } from "../internal/index.js";

/** Stands for an object. Its parts are keyed by the step that leads to them, such as `[3]`. */
class Copy {
  parts = new Map<string, unknown>();
  prototype: unknown;
  bytes: Uint8Array | undefined;
  bytesPerItem = 1;
}

function stepTo(key: string | symbol): string {
  if (typeof key === "symbol") return `[${key.toString()}]`;
  if (/^[A-Za-z_$][\w$]*$/.test(key)) return `.${key}`;
  return `[${/^\d+$/.test(key) ? key : JSON.stringify(key)}]`;
}

function* partsOf(object: object): Generator<[step: string, value: unknown]> {
  for (const key of Reflect.ownKeys(object)) {
    // A getter is never called, as it could change the data.
    yield [stepTo(key), Object.getOwnPropertyDescriptor(object, key)?.value];
  }
  if (object instanceof Date) yield ["", object.getTime()];
  if (object instanceof RegExp) yield ["", object.toString()];
  if (object instanceof Set) yield [".values()", [...object]];
  if (object instanceof Map) {
    let index = 0;
    for (const [key, value] of object) {
      const isPrintable = typeof key === "string" || Number.isFinite(key);
      yield [isPrintable ? `.get(${JSON.stringify(key)})` : `.values()[${index}]`, value];
      index++;
    }
    yield [".keys()", [...object.keys()]];
  }
}

/** Copies `root` without changing it. Functions and sessions stay as they are. */
export function takeSnapshot(root: unknown): unknown {
  const copies = new Map<object, Copy>();
  const copyOf = (value: unknown): unknown => {
    if (!value || typeof value !== "object" || isSession(value)) return value;
    if (!copies.has(value)) copies.set(value, new Copy());
    return copies.get(value);
  };

  const snapshot = copyOf(root);
  for (const [object, copy] of copies) {
    copy.prototype = Object.getPrototypeOf(object);
    const view = object instanceof ArrayBuffer ? new DataView(object) : object;
    if (ArrayBuffer.isView(view)) {
      copy.bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength).slice();
      copy.bytesPerItem = (view as Partial<Uint8Array>).BYTES_PER_ELEMENT ?? 1;
    } else {
      for (const [step, value] of partsOf(object)) copy.parts.set(step, copyOf(value));
    }
  }
  return snapshot;
}

/** The step to a part that was added or removed, or to bytes that differ. */
function findChangedStep(before: Copy, after: Copy): string | undefined {
  if (before.prototype !== after.prototype) return "";
  for (const step of before.parts.keys()) if (!after.parts.has(step)) return step;
  for (const step of after.parts.keys()) if (!before.parts.has(step)) return step;
  if (before.bytes?.length !== after.bytes?.length) return "";
  const index = before.bytes?.findIndex((byte, at) => byte !== after.bytes![at]) ?? -1;
  return index < 0 ? undefined : `[${Math.floor(index / before.bytesPerItem)}]`;
}

/** Returns the path to a difference, such as `.rows[3].name`. Equal copies are no difference. */
export function findChange(oldRoot: unknown, newRoot: unknown): string | undefined {
  const queue: [before: unknown, after: unknown, path: string][] = [[oldRoot, newRoot, ""]];
  const compared = new Map<Copy, Set<Copy>>();
  for (const [before, after, path] of queue) {
    if (Object.is(before, after)) continue;
    if (!(before instanceof Copy && after instanceof Copy)) return path;
    const partners = compared.get(before) ?? new Set();
    if (partners.has(after)) continue;
    compared.set(before, partners.add(after));

    const step = findChangedStep(before, after);
    if (step !== undefined) return path + step;
    for (const [next, part] of before.parts) {
      const newPart = after.parts.get(next);
      if (!Object.is(part, newPart)) queue.push([part, newPart, path + next]);
    }
  }
  return undefined;
}
