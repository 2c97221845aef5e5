// Comparing a view at its trigger, in the middle of the action that fired the flag. More edits may
// follow, so no derived value may be cached: it would keep a result without them.
import { matchesSnapshot } from "../../data/equality.js";
import { collect, context, isDerived, isObject, valueOf, FRESH } from "../../internal/index.js";
import type { Cache, Collected, Reading, Scope, Source } from "../../internal/index.js";
import type { Waiter } from "../hooks/waiting.js";
import { runQuery } from "../shared/view.js";
import { afterTick } from "./internals.js";

/** A view, or a group of views, whose early comparisons are limited. */
export interface Counted extends Waiter {
  /** How many it has made in this tick. */
  _comparisons: number;
  /** How many commits there had been at the last one. */
  _countedAt: number;
}

let commits = 0;
/** The stale derived values that an early comparison of this tick has had to compute. */
const uncached = /* @__PURE__ */ new Map<Cache, Collected>();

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

function isStaleValue(source: Source): boolean {
  return isDerived(source) && source._staleSince !== FRESH;
}

/** Whether to read again would compute a derived value. */
export function hasStaleValue(sources: Source[] | undefined): boolean {
  return sources !== undefined && sources.some(isStaleValue);
}

/** Not once a comparison of this tick has had to compute a value, which the next would have to again. */
export function mayCompareEarly(): boolean {
  return uncached.size === 0;
}

/** For a `read` that has taken a new branch, to a stale value that it did not use before. */
function computeUncached(cache: Cache, scope: Scope): unknown {
  if (uncached.size === 0) afterTick(() => uncached.clear());
  const found = uncached.get(cache) ?? collect(scope, cache._compute);
  uncached.set(cache, found);
  return valueOf(found);
}

/** A store's `setup`, or a watcher, must come to depend on the values that it reads. */
function cacheFromNowOn(): void {
  context._insteadOfComputing = undefined;
}

/** Calls `fn`, and leaves each stale derived value stale. */
export function withoutCaching<Result>(fn: () => Result): Result {
  const { _insteadOfComputing, _beforeEffect } = context;
  context._insteadOfComputing = computeUncached;
  context._beforeEffect = cacheFromNowOn;
  try {
    return fn();
  } finally {
    context._insteadOfComputing = _insteadOfComputing;
    context._beforeEffect = _beforeEffect;
  }
}

/** Whether the data still has the contents of `reading`. It copies nothing, and a throw tells nothing. */
export function matchesData(reading: Reading): boolean | undefined {
  const { _value: data, _failed } = runQuery(reading._query);
  if (_failed) return undefined;
  if (reading._failed) return false;
  if (!isObject(data)) return Object.is(data, reading._value);
  // A getter may watch a flag, or throw.
  const match = collect(reading._query.session, () => matchesSnapshot(reading._value, data));
  return match._failed ? undefined : (match._value as boolean);
}

/** Whether the contents are sure to differ from those of `reading`. */
export function differsAlready(reading: Reading): boolean {
  if (!mayCompareEarly() || hasStaleValue(reading._readSources ?? reading._sources)) return false;
  return withoutCaching(() => matchesData(reading)) === false;
}
