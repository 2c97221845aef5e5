// A function may refill a typed array or a list of its own at each call. The diagnosis calls it once
// more, so it must keep the old contents apart from the new, and then put the old ones back.
import { finish } from "../../data/baseline.js";
import { bytesOf, findFirstDifferentByte } from "../../data/bytes.js";
import { searchForChange } from "../../data/changes.js";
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

function save(buffer: Buffer): SavedBuffer {
  return { buffer, contents: contentsOf(buffer).slice() };
}

export function saveBuffers(result: unknown): SavedBuffer[] {
  return buffersIn(result).map(save);
}

export function wasRefilled({ buffer, contents }: SavedBuffer): boolean {
  const now = contentsOf(buffer);
  if (Array.isArray(now) || Array.isArray(contents)) return !isSameList(now, contents);
  // One that was transferred or resized cannot get its contents back.
  return now.length === contents.length && findFirstDifferentByte(now, contents) >= 0;
}

function restore({ buffer, contents }: SavedBuffer): void {
  if (Array.isArray(buffer)) {
    buffer.length = 0;
    ARRAY.fill?.(buffer, contents as unknown[]);
  } else {
    bytesOf(buffer)?.set(contents as Uint8Array);
  }
}

/** Newest first, so that a buffer that was saved twice ends up with its oldest contents. */
function restoreAll(saved: SavedBuffer[]): void {
  for (const each of [...saved].reverse()) if (wasRefilled(each)) restore(each);
}

/** Equal new objects in a list count as the same. */
function hasContents({ buffer, contents }: SavedBuffer): boolean {
  return !finish(searchForChange(contents, contentsOf(buffer).slice(), { isOfView: true }));
}

/**
 * Undoes what a call has done to the buffers in `old`. A function may instead have folded new rows
 * into one, and moved a cursor that nobody can move back. That buffer keeps its new contents.
 * Returns whether there is such a one.
 */
export function undoUnlessFolded(old: SavedBuffer[], callAgain: () => unknown): boolean {
  const refilled = old.filter(wasRefilled).map(({ buffer }) => save(buffer));
  restoreAll(old);
  const givenAgain = buffersIn(callAgain());
  // It may take turns between two buffers, and so repeat itself in the other.
  const isRepeated = ({ buffer, contents }: SavedBuffer): boolean =>
    [buffer, ...givenAgain].some((each) => hasContents({ buffer: each, contents }));
  // From the same start, a function that folds has nothing left to add. Nor does a shuffle repeat itself.
  const unrepeated = refilled.filter((each) => !isRepeated(each));
  if (unrepeated.length > 0) {
    restoreAll(refilled);
    callAgain();
  }
  // Of those two, only the one that folds leaves its own result alone.
  const folded = unrepeated.filter(hasContents);
  restoreAll(old);
  restoreAll(folded);
  return folded.length > 0;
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

/** Returns `result` with copies in place of its buffers, which an undo then leaves alone. */
export function withOwnBuffers(result: unknown): unknown {
  if (buffersIn(result).length === 0) return result;
  const copy = copyOneLevel(result as object);
  for (const [key, value] of fieldsOf(result)) {
    if (isBuffer(value)) Object.defineProperty(copy, key, { value: copyOneLevel(value) });
  }
  return copy;
}
