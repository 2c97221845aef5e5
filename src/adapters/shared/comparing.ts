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
  lookUp,
  renew,
} from "../../internal/index.js";
import type { Query, Reading, View } from "../../internal/index.js";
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

/** As `answer`. One listed flag, which each row of a long list has, needs no tracking. */
export function answerQuickly(query: Query): Reading {
  const { session, read, isListed, flags } = query;
  const flag = isListed ? lookUp(session, flags) : undefined;
  if (flag === undefined || read === undefined) return answer(query);
  // As at a `watch`, so that the triggers before this reading can be told from those after it.
  context._version++;
  const reading: Reading = {
    _sources: [flag],
    _value: undefined,
    _failed: false,
    _version: flag._count,
    _query: query,
    _takenAt: context._version,
  };
  try {
    reading._value = enter({ _scope: session }, read);
  } catch (error) {
    reading._value = error;
    reading._failed = true;
  }
  return isStale(reading) ? answer(query) : reading;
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
  const reading = toSnapshot(view, answerQuickly(query));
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
  const reading: SnapshotReading = answerQuickly(query);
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

/** The usual reading of a row in a long list. It can be checked without taking another. */
export function isListedPrimitive({ _query, _value, _failed }: Reading): boolean {
  return _query.isListed && !_failed && !isObject(_value);
}

/** Call it with the reading's session current. */
export function givesSameValue({ _query: { read }, _value }: Reading): boolean {
  try {
    return Object.is(read?.(), _value);
  } catch {
    // The reading that is taken next will hold the error.
    return false;
  }
}

/** Reads again, and renders if the contents have changed. If not, the view follows the new reading. */
function compare(view: WaitingView): void {
  const shown = view._shown;
  if (view._stop === undefined || shown === undefined) return;
  const frame = { _scope: shown._query.session };
  if (isListedPrimitive(shown) && enter(frame, () => givesSameValue(shown))) {
    renew(shown);
    view._last = shown;
    return;
  }
  const reading = toSnapshot(view, answerQuickly(shown._query));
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
