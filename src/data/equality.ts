// Whether something has the contents of a snapshot, at any depth. It stops at the first difference.
import { isObject } from "../core/errors.js";
import type { Contents } from "../core/records.js";
import {
  contentsOf,
  contentsOfSnapshot,
  isSameContents,
  isSameList,
  matchesLeaf,
} from "./contents.js";
import { kindOf } from "./kinds.js";

/** Returns nothing if `value` cannot have the contents of `old`. */
type Read = (value: object, old: Contents) => Contents | undefined;
type Pair = [old: Contents, value: object];

/** Compares what can be told at once, and queues the rest. Returns false at a difference. */
function queueParts(
  copies: ArrayLike<unknown>,
  values: ArrayLike<unknown>,
  read: Read,
  queue: Pair[],
): boolean {
  if (copies.length !== values.length) return false;
  for (let at = 0; at < copies.length; at++) {
    const value = values[at];
    if (Object.is(copies[at], value)) continue;
    const old = contentsOfSnapshot(copies[at]);
    if (old === undefined || !isObject(value)) return false;
    if (Object.getPrototypeOf(old.copy) !== Object.getPrototypeOf(value)) return false;
    if (!old.isLeaf) {
      queue.push([old, value]);
    } else if (!matchesLeaf(value, old)) {
      const now = read(value, old);
      if (now === undefined || !isSameContents(old, now)) return false;
    }
  }
  return true;
}

function hasSameContents(copy: unknown, value: unknown, read: Read): boolean {
  // A queue and a list of the pairs met, so that depth and cycles are harmless.
  const queue: Pair[] = [];
  if (!queueParts([copy], [value], read, queue)) return false;
  const met = new Map<Contents, Set<object>>();
  for (const [old, part] of queue) {
    const partners = met.get(old) ?? new Set();
    if (partners.has(part)) continue;
    met.set(old, partners.add(part));
    const now = read(part, old);
    if (now === undefined || !isSameList(old.keys, now.keys)) return false;
    if (!queueParts(old.items, now.items, read, queue)) return false;
    if (!queueParts(old.values, now.values, read, queue)) return false;
  }
  return true;
}

export function isSameSnapshot(first: unknown, second: unknown): boolean {
  return Object.is(first, second) || hasSameContents(first, second, contentsOfSnapshot);
}

function readData(value: object, old: Contents): Contents | undefined {
  const hasOtherLength = Array.isArray(value) && value.length !== old.items.length;
  return hasOtherLength ? undefined : contentsOf(value, kindOf(value));
}

/** Whether a snapshot of `data` would have the contents of `copy`. It makes none. */
export function matchesSnapshot(copy: unknown, data: unknown): boolean {
  return hasSameContents(copy, data, readData);
}
