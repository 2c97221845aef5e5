import { untrack, type Flags, type Session } from "gargoyle-flags";
import {
  check,
  checkCallback,
  checkObject,
  createError,
  findFlags,
  oneLine,
  report,
  scopeOf,
  startInterval,
  stopWith,
  type GuardRecord,
} from "../internal/index.js";
import { copyDeep, finish } from "../data/baseline.js";
import { searchForChange, type Change } from "../data/changes.js";
import { pathOf } from "./describe.js";
import { checkEvery } from "./every.js";

/** Options of `guard`. */
export interface GuardOptions {
  /** Also check on a timer, this many milliseconds apart, and report to the `"error"` event. */
  every?: number | undefined;
}

/** What `guard` returns. */
export interface Guard {
  /** Throws `MISSED_TRIGGER` if the data has changed and no trigger is waiting. */
  check(this: void): void;
  /** Ends the guard. `check` then does nothing. */
  stop(this: void): void;
}

/** How things stood when the flag was last delivered, and what the timer has seen since. */
interface Baseline {
  count: number;
  data: unknown;
  /** A copy of the data as the timer last reported it, while it differs. */
  reported?: { data: unknown } | undefined;
  wasSighted?: boolean;
}

const copyOf = (data: unknown): unknown => finish(copyDeep(data, false));

const findChange = (copy: unknown, data: unknown): Change | undefined =>
  finish(searchForChange(copy, data));

/** Returns a change at the second check in a row that sees it, and then not again. */
function findNews(state: Baseline, data: unknown): Change | undefined {
  let change = findChange(state.data, data);
  if (!change) state.reported = undefined;
  if (state.reported) change = findChange(state.reported.data, data);
  // The first sighting may be of async work that has yet to reach its trigger.
  state.wasSighted = change !== undefined && !state.wasSighted;
  if (!change || state.wasSighted) return undefined;
  state.reported = { data: copyOf(data) };
  return change;
}

function missedTrigger(flag: string, change: Change): Error {
  const path = pathOf(change, flag);
  const message = `${path} changed, but "${flag}" did not fire. Trigger it after the change.`;
  return Object.assign(createError("MISSED_TRIGGER", oneLine(message)), { flag, path });
}

/**
 * Finds a forgotten trigger, by comparing what `read` returns with a copy that is taken whenever
 * `flag` is delivered. For development and tests.
 *
 * @example
 * const { check } = guard(session, "rows", () => store.rows);
 */
export function guard<Name extends string>(
  session: Session<Name>,
  flag: Flags<NoInfer<Name>>,
  read: () => unknown,
  options: GuardOptions = {},
): Guard {
  const scope = scopeOf(session);
  checkCallback(read, "read");
  checkObject(options, "options");
  const { every } = options;
  if (every !== undefined) checkEvery(every);
  const flags = findFlags(scope, [flag]);
  const [first] = flags;
  check(first !== undefined, "flag", "at least one flag");
  const name = flags.map((each) => each._name).join();

  const count = (): number => flags.reduce((sum, each) => sum + each._count, 0);
  const cause = { _flag: first, _parent: undefined };
  let baseline: Baseline | undefined;
  /** There is nothing to check while a trigger is waiting, or after the end. */
  const currentBaseline = (): Baseline | undefined =>
    baseline?.count === count() ? baseline : undefined;

  function takeBaseline(): void {
    const data = copyOf(untrack(read));
    baseline = { count: count(), data };
  }

  function reportFailedCheck(): void {
    try {
      const state = currentBaseline();
      const change = state && findNews(state, untrack(read));
      if (change) throw missedTrigger(name, change);
    } catch (error) {
      report(scope, error, undefined, cause);
    }
  }

  takeBaseline();
  const record: GuardRecord = { read, currentBaseline };
  const listenerOptions = { name: "guard", _isTool: true, _guard: record };
  const stopListening = untrack(() => scope.on(flag, takeBaseline, listenerOptions));
  const stopTimer = every === undefined ? undefined : startInterval(every, reportFailedCheck);

  return {
    check() {
      const state = currentBaseline();
      const change = state && findChange(state.data, untrack(read));
      if (change !== undefined) throw missedTrigger(name, change);
    },
    stop: stopWith(scope, () => {
      stopListening();
      stopTimer?.();
      baseline = undefined;
    }),
  };
}
