// Telling a loop from a long chain.
import { context } from "./context.js";
import { createError } from "./errors.js";
import { isEmitting, report } from "./events.js";
import type { Cause, Flag, Scope } from "./nodes.js";

/** The `_unchecked` of a flag whose loop has been cut in this round. */
const CUT = -Infinity;

/** The flags whose triggers led to `cause`, newest first. */
function chainOf(cause: Cause): Flag[] {
  const chain: Flag[] = [];
  for (let step: Cause | undefined = cause; step; step = step._parent) chain.push(step._flag);
  return chain;
}

function reportLoop(scope: Scope, flag: Flag, chain: Flag[]): void {
  const lastLap = chain.slice(0, chain.indexOf(flag)).reverse();
  const cycle = [flag, ...lastLap, flag].map((each) => each._name).join(" → ");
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
  // Handlers hear of the cut, and would start the loop anew.
  if (isByHandler && flag._unchecked === CUT) return true;

  const chain = chainOf(cause);
  const laps = chain.filter((each) => each === flag).length;
  // Unlike watchers, handlers run for every trigger, so their work can double with each lap.
  const allowedLaps = isByHandler ? 0 : limit;
  if (laps > allowedLaps) {
    flag._unchecked = CUT;
    reportLoop(scope, flag, chain);
    return true;
  }
  // A long walk that finds few laps earns some unchecked triggers, so long chains stay linear.
  flag._unchecked = chain.length / limit - laps;
  return false;
}
