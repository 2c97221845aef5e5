// A function may refill a typed array or a list of its own at each call. The diagnosis calls it once
// more, so it must keep the old contents apart from the new, and then put the old ones back.
import { bytesOf, findFirstDifferentByte } from "../../data/bytes.js";
import { contentsOfSnapshot, isSameList } from "../../data/contents.js";
import { ARRAY, isData, kindOf, OBJECT, TYPED_ARRAY } from "../../data/kinds.js";

type Buffer = unknown[] | Uint8Array;

export interface SavedBuffer {
  buffer: Buffer;
  /** Its items, or a typed array's bytes. */
  contents: Buffer;
}

/** A longer list holds rows. A shorter one may be a tuple, whose items count as fields. */
const MAX_TUPLE_LENGTH = 32;

function isBuffer(value: unknown): value is Buffer {
  // Nobody refills a snapshot.
  if (contentsOfSnapshot(value)) return false;
  if (Array.isArray(value)) return !Object.isFrozen(value);
  return ArrayBuffer.isView(value) && kindOf(value) === TYPED_ARRAY;
}

function fieldsOf(result: unknown): [key: string, value: unknown][] {
  if (!isData(result)) return [];
  const hasFields = Array.isArray(result)
    ? result.length <= MAX_TUPLE_LENGTH
    : kindOf(result) === OBJECT;
  if (!hasFields) return [];
  // A getter is never called, as it could change the data.
  return Object.keys(result).map((key) => [
    key,
    Object.getOwnPropertyDescriptor(result, key)?.value,
  ]);
}

/** The result itself if it is a buffer, and those in its fields. */
export function buffersIn(result: unknown): Buffer[] {
  return [result, ...fieldsOf(result).map(([, value]) => value)].filter(isBuffer);
}

/** Two typed arrays may be views of the same memory. */
export function memoryOf(buffer: Buffer): object {
  return Array.isArray(buffer) ? buffer : buffer.buffer;
}

function contentsOf(buffer: Buffer): Buffer {
  return bytesOf(buffer) ?? buffer;
}

export function saveBuffers(result: unknown): SavedBuffer[] {
  return buffersIn(result).map((buffer) => ({ buffer, contents: contentsOf(buffer).slice() }));
}

export function wasRefilled({ buffer, contents }: SavedBuffer): boolean {
  const now = contentsOf(buffer);
  if (Array.isArray(now) || Array.isArray(contents)) return !isSameList(now, contents);
  // One that was transferred or resized cannot get its contents back.
  return now.length === contents.length && findFirstDifferentByte(now, contents) >= 0;
}

export function restore({ buffer, contents }: SavedBuffer): void {
  if (Array.isArray(buffer)) {
    buffer.length = 0;
    ARRAY.fill?.(buffer, contents as unknown[]);
  } else {
    bytesOf(buffer)?.set(contents as Uint8Array);
  }
}

function copyOneLevel(source: object): object {
  const kind = kindOf(source);
  const copy = kind.create?.(source) ?? {};
  if (kind !== TYPED_ARRAY) {
    for (const key of Reflect.ownKeys(source)) {
      const field = Object.getOwnPropertyDescriptor(source, key);
      const isLength = key === "length" && kind === ARRAY;
      Object.defineProperty(
        copy,
        key,
        isLength ? { value: field?.value } : { ...field, configurable: true },
      );
    }
  }
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(source) as object | null) as object;
}

/** Returns `result` with copies in place of its buffers, which `restore` then leaves alone. */
export function withOwnBuffers(result: unknown): unknown {
  if (buffersIn(result).length === 0) return result;
  const copy = copyOneLevel(result as object);
  for (const [key, value] of fieldsOf(result)) {
    if (isBuffer(value)) Object.defineProperty(copy, key, { value: copyOneLevel(value) });
  }
  return copy;
}
