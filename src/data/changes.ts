// The first place where data differs from a baseline, a snapshot or an earlier result. An equal new
// object is no change. The walk goes through a queue, so deep nesting cannot overflow the stack.
import { isCopy, jsonOf, STEPS_PER_PAUSE, type Work } from "./baseline.js";
import { findFirstDifferentByte, wasTransferred } from "./bytes.js";
import { contentsOf, contentsOfSnapshot, isSameList } from "./contents.js";
import { DATE, isData, isInstance, kindOf, MAP, SET, TYPED_ARRAY } from "./kinds.js";
import { withoutHiddenMarks, withoutUnfilledFields } from "./marks.js";
import { shapeOf, stepTo, type Key, type Shape } from "./shape.js";

export interface Change {
  /** Such as `.rows[3].name`. */
  steps: string;
  before: unknown;
  after: unknown;
  /** Set if it was not the data that changed: `before` is a view's copy, and someone wrote to it. */
  isWriteToCopy?: boolean;
}

/** The objects that each part of a baseline is known to equal. */
export type Matches = Map<object, object[]>;

export interface Search {
  /** Spares the work on data that an earlier search found unchanged, and learns from this one. */
  matches?: Matches;
  /**
   * Take any function for any other, as a `read` makes its callbacks anew. Also trust `toJSON`, and
   * overlook marks of use.
   */
  isOfView?: boolean;
  /** Whether the baseline is a result that the app has used, and the data is a new result. */
  isOfResults?: boolean;
  /** Whether this object of the present data has announced its own changes, which are then skipped. */
  hasFiredOwnFlag?: ((object: object) => boolean) | undefined;
}

/** Stands for the value of a key that is not there. */
export const ABSENT = /* @__PURE__ */ Symbol("absent");

/** What was in one place, what is there now, and how the walk got there. */
interface Pair {
  before: unknown;
  after: unknown;
  via?: { holder: Pair; key: Key };
  /** Whether `before` is in a snapshot's copy of a class instance, which may fill caches. */
  isInInstance?: boolean | undefined;
}

function inside(holder: Pair, key: Key, before: unknown, after: unknown): Pair {
  return { before, after, via: { holder, key }, isInInstance: holder.isInInstance };
}

function toChange({ before, after, via }: Pair): Change {
  let steps = "";
  for (let each = via; each; each = each.holder.via) steps = stepTo(each.key) + steps;
  return { steps, before, after };
}

function findChangedBytes(pair: Pair, before: Uint8Array, after: Uint8Array): Pair | undefined {
  if (before.length !== after.length) return pair;
  const firstByte = findFirstDifferentByte(before, after);
  if (firstByte < 0) return undefined;
  const array = pair.after as Partial<Uint8Array>;
  const width = array.BYTES_PER_ELEMENT ?? 1;
  const index = Math.floor(firstByte / width);
  const OfItsType = width > 1 ? (array.constructor as Uint8ArrayConstructor) : Uint8Array;
  const itemIn = (bytes: Uint8Array): unknown =>
    new OfItsType(bytes.slice(index * width, (index + 1) * width).buffer)[0];
  return inside(pair, index, itemIn(before), itemIn(after));
}

/** Spares a long array the search by name. */
function findOddItem(pair: Pair, before: Shape, after: Shape): Pair | undefined {
  const isByIndex = before.keys[0] === 0 || after.keys[0] === 0;
  if (!isByIndex) return undefined;
  const oldLength = before.values[before.keys.indexOf("length")] as number;
  const length = after.values[after.keys.indexOf("length")] as number;
  if (length > oldLength) return inside(pair, oldLength, ABSENT, after.values[oldLength]);
  if (length < oldLength) return inside(pair, length, before.values[length], ABSENT);
  return undefined;
}

function byStep({ keys, values }: Shape): Map<string, unknown> {
  return new Map(keys.map((key, at) => [stepTo(key), values[at]]));
}

/** Returns the new values in the order of the old keys, or else the key that was added or removed. */
function align(pair: Pair, before: Shape, after: Shape): unknown[] | Pair {
  if (isSameList(before.keys, after.keys)) return after.values;
  const oddItem = findOddItem(pair, before, after);
  if (oddItem) return oddItem;
  const old = byStep(before);
  const now = byStep(after);
  for (const [step, value] of old) if (!now.has(step)) return inside(pair, { step }, value, ABSENT);
  for (const [step, value] of now) if (!old.has(step)) return inside(pair, { step }, ABSENT, value);
  return [...old.keys()].map((step) => now.get(step));
}

/** Both sides are read by the same rules. */
function shapesOf(before: object, after: object): [old: Shape, now: Shape] {
  if (isCopy(before)) return [before.shape, shapeOf(after)];
  const contents = contentsOfSnapshot(before);
  if (!contents) return [shapeOf(before), shapeOf(after)];
  const present = contentsOfSnapshot(after) ?? contentsOf(after, kindOf(after));
  return [shapeOf(before, contents), shapeOf(after, present)];
}

/** Asked before a pair is queued, as many views may show the same rows. */
function isKnownToMatch(before: unknown, after: unknown, matches: Matches | undefined): boolean {
  if (Object.is(before, after)) return true;
  return matches?.get(before as object)?.includes(after as object) === true;
}

/** Compares two objects one level deep. Returns a difference, or else queues their parts. */
function compare(
  pair: Pair,
  [old, now]: [Shape, Shape],
  queue: Pair[],
  matches?: Matches,
): Pair | undefined {
  if (old.prototype !== now.prototype) return pair;
  if (old.bytes && now.bytes) return findChangedBytes(pair, old.bytes, now.bytes);
  const values = align(pair, old, now);
  if (!Array.isArray(values)) return values;
  old.keys.forEach((key, at) => {
    if (isKnownToMatch(old.values[at], values[at], matches)) return;
    queue.push(inside(pair, key, old.values[at], values[at]));
  });
  return undefined;
}

function hasSameJson(before: object, after: object): boolean {
  const json = isCopy(before) ? before.json : jsonOf(before);
  return json !== undefined && json === jsonOf(after);
}

/** JavaScript cannot freeze what these hold. */
export function isUnfreezable(object: object): boolean {
  const kind = kindOf(object);
  return kind === DATE || kind === MAP || kind === SET;
}

/** Whether `copy` no longer has the `items` that it was made with. */
export function wasWrittenTo(copy: object, items: ArrayLike<unknown>): boolean {
  return isUnfreezable(copy) && !isSameList(kindOf(copy).itemsOf?.(copy) ?? [], items);
}

export function* searchForChange(
  baseline: unknown,
  data: unknown,
  { matches, isOfView, isOfResults, hasFiredOwnFlag }: Search = {},
): Work<Change | undefined> {
  if (isKnownToMatch(baseline, data, matches)) return undefined;
  const queue: Pair[] = [{ before: baseline, after: data }];
  const met: Matches = new Map();
  let steps = 0;
  for (const pair of queue) {
    steps++;
    if (steps % STEPS_PER_PAUSE === 0) yield;
    const { before, after } = pair;
    if (isOfView && typeof before === "function" && typeof after === "function") continue;
    if (!isData(before) || !isData(after)) return toChange(pair);
    const partners = met.get(before) ?? [];
    if (partners.includes(after)) continue;
    if (hasFiredOwnFlag?.(after) || (isOfView && hasSameJson(before, after))) continue;
    met.set(before, [...partners, after]);
    const memo = contentsOfSnapshot(before);
    if (memo) {
      const kind = kindOf(before);
      pair.isInInstance ||= kind !== TYPED_ARRAY && isInstance(before, kind);
      // Nothing records what the copy of a typed array held at first, and it may be such a cache.
      if (pair.isInInstance && kind === TYPED_ARRAY) continue;
      if (!pair.isInInstance && wasWrittenTo(before, memo.items)) {
        return { ...toChange(pair), isWriteToCopy: true };
      }
    }
    let shapes = shapesOf(before, after);
    if (isOfView && shapes[1].bytes && (wasTransferred(before) || wasTransferred(after))) continue;
    if (isOfView) shapes = withoutHiddenMarks(shapes, after);
    if (isOfResults) shapes = withoutUnfilledFields(shapes, after);
    const difference = compare(pair, shapes, queue, matches);
    if (difference) return toChange(difference);
  }
  if (matches) yield* learn(matches, met);
  return undefined;
}

function* learn(matches: Matches, met: Matches): Work<void> {
  for (const [before, partners] of met) {
    matches.set(before, partners);
    if (matches.size % STEPS_PER_PAUSE === 0) yield;
  }
}
