import { untrack, type Flags, type Session } from "gargoyle-flags";
import {
  check,
  checkFunction,
  checkObject,
  createError,
  findFlags,
  report,
  scopeOf,
  stopWith,
  unref,
} from "../internal/index.js";
import { copyDeep, finish, pathOf, searchForChange, type Change } from "../data/changes.js";
import { checkEvery } from "./every.js";
import { oneLine } from "../internal/text.js";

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
  reported: unknown;
  suspected?: boolean;
}

const findChange = (copy: unknown, data: unknown): Change | undefined =>
  finish(searchForChange(copy, data));

function missedTrigger(flag: string, change: Change): Error {
  const path = pathOf(change, flag);
  const message = `${path} changed, but "${flag}" did not fire. Trigger it after the change`;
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
  checkFunction(read, "read");
  checkObject(options, "options");
  const { every } = options;
  if (every !== undefined) checkEvery(every);
  const flags = findFlags(scope, [flag]);
  check(flags.length, "flag", "at least one flag");
  const name = flags.map((each) => each._name).join();

  const count = (): number => flags.reduce((sum, each) => sum + each._count, 0);
  let baseline: Baseline | undefined;
  /** There is nothing to check while a trigger is waiting, or after the end. */
  const currentBaseline = (): Baseline | undefined =>
    baseline?.count === count() ? baseline : undefined;

  function takeBaseline(): void {
    const data = copyDeep(untrack(read));
    baseline = { count: count(), data, reported: data };
  }

  function checkOnTimer(): void {
    const state = currentBaseline();
    if (!state) return;
    const data = untrack(read);
    let change = findChange(state.data, data);
    if (change === undefined) state.reported = state.data;
    // After a report, only a further change is news.
    else if (!Object.is(state.reported, state.data)) change = findChange(state.reported, data);
    // The first sighting may be of async work that has yet to reach its trigger.
    state.suspected = change !== undefined && !state.suspected;
    if (change === undefined || state.suspected) return;
    state.reported = copyDeep(data);
    throw missedTrigger(name, change);
  }

  takeBaseline();
  const listenerOptions = { name: "guard", _isTool: true };
  const stopListening = untrack(() => scope.on(flag, takeBaseline, listenerOptions));
  const timer =
    every &&
    setInterval(() => {
      try {
        checkOnTimer();
      } catch (error) {
        report(scope, error, undefined, { _flag: flags[0]!, _parent: undefined });
      }
    }, every);
  unref(timer);

  return {
    check() {
      const state = currentBaseline();
      const change = state && findChange(state.data, untrack(read));
      if (change !== undefined) throw missedTrigger(name, change);
    },
    stop: stopWith(scope, () => {
      stopListening();
      clearInterval(timer);
      baseline = undefined;
    }),
  };
}
