// Comparing a view at its trigger, in the middle of the action that fired the flag. More edits may
// follow, so no derived value may be computed: it would cache a result without them.
import { matchesSnapshot } from "../../data/equality.js";
import { collect, context, isObject, type Cache, type Reading } from "../../internal/index.js";
import type { Waiter } from "../hooks/waiting.js";
import { runQuery } from "../shared/view.js";

/** A view, or a group of views, whose early comparisons are limited. */
export interface Counted extends Waiter {
  /** How many it has made in this tick. */
  _comparisons: number;
  /** How many commits there had been at the last one. */
  _countedAt: number;
}

let commits = 0;
let staleReads = 0;

/** A commit starts the counts anew, so that each `flushSync` of a tick shows its edit. */
export function countCommit(): void {
  commits++;
}

/** Returns how many early comparisons there have been, with this one. */
export function countComparison(counted: Counted): number {
  const isSameBatch = counted._task !== undefined && counted._countedAt === commits;
  counted._comparisons = isSameBatch ? counted._comparisons + 1 : 1;
  counted._countedAt = commits;
  return counted._comparisons;
}

function giveStaleValue(cache: Cache): unknown {
  staleReads++;
  return cache._outcome;
}

/** A store's `setup`, or a watcher, would keep the stale value that it was given. */
function computeFromNowOn(): void {
  context._insteadOfComputing = undefined;
}

/** Calls `fn`, to which a stale derived value gives its old result. */
export function withoutComputing<Result>(fn: () => Result): Result {
  const { _insteadOfComputing, _beforeEffect } = context;
  context._insteadOfComputing = giveStaleValue;
  context._beforeEffect = computeFromNowOn;
  try {
    return fn();
  } finally {
    context._insteadOfComputing = _insteadOfComputing;
    context._beforeEffect = _beforeEffect;
  }
}

function differsFrom(shown: Reading): boolean {
  const { _value: data, _failed } = runQuery(shown._query);
  if (_failed) return false;
  if (shown._failed) return true;
  if (!isObject(data)) return !Object.is(data, shown._value);
  // A getter may watch a flag, or throw.
  const match = collect(shown._query.session, () => matchesSnapshot(shown._value, data));
  return !match._failed && match._value === false;
}

/** Whether the contents are sure to differ from those of `shown`. It copies nothing. */
export function differsAlready(shown: Reading): boolean {
  const staleReadsBefore = staleReads;
  const differs = withoutComputing(() => differsFrom(shown));
  return differs && staleReads === staleReadsBefore;
}
