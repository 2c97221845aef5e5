// Telling a loop from a long chain of triggers. A "lap" is one return of a flag in its own chain of causes.
import { context } from "./context.js";
import { createError } from "./errors.js";
import { isEmitting, report } from "./events.js";
import type { Cause, Flag, Scope } from "./records.js";

/** The `_unchecked` of a flag whose loop has been cut in this round. */
const CUT = -Infinity;

/** How many triggers led to `cause`, and how many of them were of `flag`. */
function measureChain(flag: Flag, cause: Cause): { length: number; laps: number } {
  let length = 0;
  let laps = 0;
  for (let step: Cause | undefined = cause; step !== undefined; step = step._parent) {
    length++;
    if (step._flag === flag) laps++;
  }
  return { length, laps };
}

function reportLoop(scope: Scope, flag: Flag, cause: Cause): void {
  const lastLap: Flag[] = [];
  for (let step: Cause | undefined = cause; step && step._flag !== flag; step = step._parent) {
    lastLap.push(step._flag);
  }
  const cycle = [flag, ...lastLap.reverse(), flag].map((each) => each._name).join(" → ");
  const message = `Loop: ${cycle}. Trigger only on a change, so that these flags come to rest.`;
  report(scope, createError("LOOP", message), context._frame._watcher);
}

/** Reports a loop, and returns true, if firing `flag` because of `cause` is one lap too many. */
export function cutLoop(scope: Scope, flag: Flag, cause: Cause): boolean {
  const limit = scope._loopLimit;
  if (flag._round !== context._round) {
    flag._round = context._round;
    flag._unchecked = limit;
  }
  if (flag._unchecked > 0) {
    flag._unchecked--;
    return false;
  }
  const isByHandler = isEmitting();
  // The cut is reported as an event, so a handler that fires this flag would start the loop anew.
  if (isByHandler && flag._unchecked === CUT) return true;

  const { length, laps } = measureChain(flag, cause);
  // Unlike watchers, handlers run for every trigger, so their work can double with each lap.
  const allowedLaps = isByHandler ? 0 : limit;
  if (laps > allowedLaps) {
    flag._unchecked = CUT;
    reportLoop(scope, flag, cause);
    return true;
  }
  // After a long chain with few laps, the next triggers skip this check. That keeps the total cost linear.
  flag._unchecked = length / limit - laps;
  return false;
}
