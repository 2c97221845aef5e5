// Views that give a snapshot, and keep the last one while the contents are the same.
import { snapshot, type Flags, type Session } from "gargoyle-flags";
import { isSameList } from "../../data/contents.js";
import { isSameSnapshot } from "../../data/equality.js";
import { isSameOneLevel } from "../../data/shallow.js";
import {
  checkFunction,
  collect,
  context,
  enter,
  isObject,
  isStale,
  renew,
} from "../../internal/index.js";
import type { Cache, Query, Reading, View } from "../../internal/index.js";
import { answer, show } from "./view.js";
import { wait, type WaitingView } from "./waiting.js";

/** The arguments of the listed form, which needs its `read`. */
export type SnapshotArguments<Value, Name extends string> = [
  flags: Flags<NoInfer<Name>>,
  read: () => Value,
  session?: Session<Name> | undefined,
];

interface SnapshotReading extends Reading {
  /** What `read` returned. */
  _original?: unknown;
}

export function checkRead(args: unknown[]): unknown[] {
  if (typeof args[0] !== "function") checkFunction(args[1], "read");
  return args;
}

/** Turns the value of `reading` into a snapshot: an earlier one of `view`, if that has the same contents. */
function toSnapshot(view: View, reading: SnapshotReading): Reading {
  const original = reading._value;
  if (reading._failed || !isObject(original)) return reading;
  // A getter may watch a flag, or throw.
  const { _value: copy, _failed } = collect(reading._query.session, () => snapshot(original));
  const earlier = [view._shown, view._last].find(
    (each) => each && !each._failed && isSameSnapshot(each._value, copy),
  );
  reading._original = original;
  reading._value = earlier ? earlier._value : copy;
  reading._failed = _failed;
  return reading;
}

function hasSameValue(first: Reading, second: Reading): boolean {
  return !first._failed && !second._failed && Object.is(first._value, second._value);
}

/**
 * For a framework that reads only when something has changed, and compares by identity. It returns
 * the last reading again, with its new sources, if the contents are the same.
 */
export function takeSnapshot(view: View, query: Query): Reading {
  const last = view._last;
  const reading = toSnapshot(view, answer(query));
  view._last = last && hasSameValue(last, reading) ? Object.assign(last, reading) : reading;
  return view._last;
}

/** Whether `read` gave the objects of `last` again, with no trigger in between. */
function isRepeat(reading: Reading, last: SnapshotReading): boolean {
  if (reading._failed || last._failed || last._original === undefined || isStale(last))
    return false;
  // The last snapshot knows nothing of changes that other flags have announced.
  if (!isSameList(reading._sources, last._sources)) return false;
  return reading._value === last._original || isSameOneLevel(reading._value, last._original);
}

/** For a framework that reads at each render. */
export function takeSnapshotForRender(view: View, query: Query): Reading {
  const last: SnapshotReading | undefined = view._last;
  const reading: SnapshotReading = answer(query);
  if (last && isRepeat(reading, last)) {
    reading._original = last._original;
    reading._value = last._value;
    reading._takenAt = last._takenAt;
  } else {
    toSnapshot(view, reading);
  }
  view._last = reading;
  return reading;
}

/** The usual case for the rows of a long list, which is worth a path that allocates no reading. */
function givesSamePrimitive({ _query, _value, _failed }: Reading): boolean {
  const { session, read, isListed } = _query;
  if (!isListed || read === undefined || _failed || isObject(_value)) return false;
  try {
    return Object.is(enter({ _scope: session }, read), _value);
  } catch {
    return false;
  }
}

/** Reads again, and renders if the contents have changed. If not, the view follows the new reading. */
function compare(view: WaitingView): void {
  const shown = view._shown;
  if (view._stop === undefined || shown === undefined) return;
  if (givesSamePrimitive(shown)) {
    renew(shown);
    view._last = shown;
    return;
  }
  const reading = toSnapshot(view, answer(shown._query));
  if (hasSameValue(shown, reading)) {
    view._last = Object.assign(shown, reading);
    show(view, shown);
  } else {
    view._last = reading;
    view._render();
  }
}

/** It compares once `later` has called `runWaiting`, as the edit may come after its trigger. */
export function compareLater(view: WaitingView, later: () => void): void {
  wait(view, compare, later);
}

let staleReads = 0;

function giveStaleValue(cache: Cache): unknown {
  staleReads++;
  return cache._outcome;
}

/** Whether the contents are known to have changed, in the middle of the action that fired a flag. */
export function hasChangedAlready(view: View, shown: Reading): boolean {
  const staleReadsBefore = staleReads;
  const outer = context._insteadOfComputing;
  // To compute a derived value now would cache it without the edits that are still to come.
  context._insteadOfComputing = giveStaleValue;
  try {
    if (givesSamePrimitive(shown)) return false;
    const reading = toSnapshot(view, answer(shown._query));
    return staleReads === staleReadsBefore && !reading._failed && !hasSameValue(shown, reading);
  } finally {
    context._insteadOfComputing = outer;
  }
}
