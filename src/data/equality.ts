// Whether two snapshots have the same contents, at any depth.
import { contentsOfSnapshot, isSameList, type Contents } from "./contents.js";

type Pair = [first: unknown, second: unknown];

/** Queues the parts that are other objects. Returns false if any other part differs. */
function queueParts(first: ArrayLike<unknown>, second: ArrayLike<unknown>, queue: Pair[]): boolean {
  if (first.length !== second.length) return false;
  for (let at = 0; at < first.length; at++) {
    if (Object.is(first[at], second[at])) continue;
    if (typeof first[at] !== "object") return false;
    queue.push([first[at], second[at]]);
  }
  return true;
}

export function isSameSnapshot(first: unknown, second: unknown): boolean {
  if (Object.is(first, second)) return true;
  // A queue and a list of the pairs met, so that depth and cycles are harmless.
  const queue: Pair[] = [[first, second]];
  const met = new Map<Contents, Contents[]>();
  for (const [left, right] of queue) {
    const old = contentsOfSnapshot(left);
    const now = contentsOfSnapshot(right);
    if (!old || !now || Object.getPrototypeOf(left) !== Object.getPrototypeOf(right)) return false;
    const partners = met.get(old) ?? [];
    if (partners.includes(now)) continue;
    met.set(old, [...partners, now]);
    if (!isSameList(old.keys, now.keys)) return false;
    if (!queueParts(old.items, now.items, queue)) return false;
    if (!queueParts(old.values, now.values, queue)) return false;
  }
  return true;
}
