// When a React view that compares must do so. React cannot take back a render that was asked for, so
// the view looks at the trigger, in time for `flushSync` and controlled inputs, and again later.
import { contentsOfSnapshot } from "../../data/contents.js";
import { matchesSnapshot } from "../../data/equality.js";
import {
  collect,
  context,
  isObject,
  soon,
  type Cache,
  type Reading,
} from "../../internal/index.js";
import { answerQuickly, compareLater } from "../shared/comparing.js";
import { runWaiting, type Waiter, type WaitingView } from "../shared/waiting.js";
import { findActQueue } from "./internals.js";

/** A view, or a group of them. */
export interface Looker extends Waiter {
  /** How often it has looked at a trigger in this tick, since the commit of that number. */
  _looks: number;
  _looksSince: number;
}

export interface TimedView extends WaitingView, Looker {
  /** The reading that it has asked React to replace. */
  _replaced: Reading | undefined;
}

const MAX_LOOKS = 3;

let commits = 0;

/** Each `flushSync` of a tick then starts a new count of looks. */
export function countCommit(): void {
  commits++;
}

/** Calls `task` in a microtask, and before that at the end of a test's `act`, which awaits none. */
export function afterTick(task: () => void): void {
  soon(task);
  findActQueue()?.push(() => {
    task();
    return null;
  });
}

export function runWaitingAfterTick(): void {
  afterTick(runWaiting);
}

let staleReads = 0;

function giveStaleValue(cache: Cache): unknown {
  staleReads++;
  return cache._outcome;
}

/** To compute a derived value in the middle of an action would cache it without the edits to come. */
export function withoutComputing<Result>(look: () => Result): Result {
  const outer = context._insteadOfComputing;
  context._insteadOfComputing = giveStaleValue;
  try {
    return look();
  } finally {
    context._insteadOfComputing = outer;
  }
}

function differsFrom(shown: Reading): boolean {
  const { _value: data, _failed } = answerQuickly(shown._query);
  if (_failed) return false;
  if (shown._failed) return true;
  if (!isObject(data)) return !Object.is(data, shown._value);
  // A getter may watch a flag, or throw.
  const match = collect(shown._query.session, () => matchesSnapshot(shown._value, data));
  return !match._failed && match._value === false;
}

/** Whether the contents are known to have changed, in the middle of the action that fired a flag. */
function hasChangedAlready(shown: Reading): boolean {
  const staleReadsBefore = staleReads;
  const differs = withoutComputing(() => differsFrom(shown));
  return differs && staleReads === staleReadsBefore;
}

function holdsText(snapshot: unknown, text: string): boolean {
  const parts = new Set([snapshot]);
  for (const part of parts) {
    const contents = contentsOfSnapshot(part);
    if (!contents) continue;
    if (Array.isArray(contents.items)) for (const item of contents.items) parts.add(item);
    for (const value of contents.values) parts.add(value);
  }
  return parts.has(text) || (text !== "" && parts.has(Number(text)));
}

/** What was in the field that the user is typing in. React keeps that text as the default value. */
export function findOldText(): string | undefined {
  const event = (globalThis as { event?: Event }).event;
  if (event?.type !== "input") return undefined;
  return (event.target as Partial<HTMLInputElement> | null)?.defaultValue;
}

/** At the end of the event, React puts the old text back unless the view that controls it has rendered. */
function mayControlInput(shown: Reading): boolean {
  // Asked first, as it is many times faster than asking the browser for its event.
  if (typeof shown._value === "boolean") return false;
  const oldText = findOldText();
  return oldText !== undefined && holdsText(shown._value, oldText);
}

/** Returns how many looks there have been, with this one. */
export function countLook(looker: Looker): number {
  const isSameBatch = looker._task !== undefined && looker._looksSince === commits;
  looker._looks = isSameBatch ? looker._looks + 1 : 1;
  looker._looksSince = commits;
  return looker._looks;
}

function mustRenderNow(view: TimedView, shown: Reading): boolean {
  if (view._replaced === shown) return true;
  if (countLook(view) > MAX_LOOKS) return false;
  return hasChangedAlready(shown) || mayControlInput(shown);
}

export function renderIfChanged(view: TimedView): void {
  const shown = view._shown;
  if (shown === undefined) return;
  if (mustRenderNow(view, shown)) {
    view._replaced = shown;
    view._task = undefined;
    view._render();
  } else {
    compareLater(view, runWaitingAfterTick);
  }
}
