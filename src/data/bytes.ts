// The memory behind a typed array, a `DataView` or an `ArrayBuffer`.
import { tagOf } from "./kinds.js";

const WORD = 4;

export function bytesOf(object: object): Uint8Array | undefined {
  const isView = ArrayBuffer.isView(object);
  if (!isView && tagOf(object) !== "ArrayBuffer") return undefined;
  const buffer = isView ? object.buffer : (object as ArrayBuffer);
  // A buffer that was transferred is empty, and cannot be read.
  if (buffer.byteLength === 0) return new Uint8Array();
  return isView
    ? new Uint8Array(buffer, object.byteOffset, object.byteLength)
    : new Uint8Array(buffer);
}

function countEqualWords(first: Uint8Array, second: Uint8Array): number {
  // A `DataView` is about as fast as an `Int32Array`, and may start at any byte.
  const left = new DataView(first.buffer, first.byteOffset, first.length);
  const right = new DataView(second.buffer, second.byteOffset, second.length);
  const words = Math.floor(first.length / WORD);
  let at = 0;
  while (at < words && left.getInt32(at * WORD, true) === right.getInt32(at * WORD, true)) at++;
  return at;
}

/** Of two lists of the same length. Returns -1 if they are equal. */
export function findFirstDifferentByte(first: Uint8Array, second: Uint8Array): number {
  for (let at = countEqualWords(first, second) * WORD; at < first.length; at++) {
    if (first[at] !== second[at]) return at;
  }
  return -1;
}

/** Whether `object` is a buffer, or a view of one, that was transferred. An empty one was not. */
export function wasTransferred(object: object): boolean {
  if (bytesOf(object)?.length !== 0) return false;
  try {
    new Uint8Array(ArrayBuffer.isView(object) ? object.buffer : (object as ArrayBuffer));
    return false;
  } catch {
    return true;
  }
}
