// Telling a loop from a long chain.
import { context } from "./context.js";
import { createError } from "./errors.js";
import { emissions, report } from "./events.js";
import type { Cause, Flag, Scope } from "./nodes.js";

/** Reports a loop, and returns true, if firing `flag` because of `cause` is one lap too many. */
export function cutLoop(scope: Scope, flag: Flag, cause: Cause): unknown {
  const limit = scope._loopLimit;
  const byHandler = emissions.length;
  if (flag._round !== context._round) {
    flag._round = context._round;
    flag._unchecked = limit;
  }
  if (flag._unchecked-- > 0) return;
  // Handlers hear of the cut, and would start the loop anew.
  if (byHandler && flag._unchecked === -Infinity) return true;

  let laps = 0;
  let depth = 0;
  for (let step: Cause | undefined = cause; step; step = step._parent) {
    if (step._flag === flag) laps++;
    depth++;
  }
  // Unlike watchers, handlers run for every trigger, so their work can double with each lap.
  if (laps > (byHandler ? 0 : limit)) {
    let cycle = flag._name;
    for (; cause._flag !== flag; cause = cause._parent!) cycle = `${cause._flag._name} → ${cycle}`;
    flag._unchecked = -Infinity;
    const error = createError("LOOP", `Loop: ${flag._name} → ${cycle}. Trigger only on a change`);
    report(scope, error, context._frame._watcher);
    return true;
  }
  // A long walk that finds few laps earns some unchecked triggers, so long chains stay linear.
  flag._unchecked = depth / limit - laps;
}
