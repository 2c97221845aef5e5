// Telling a loop from a long chain.
import { context } from "./context.js";
import { createError } from "./errors.js";
import type { Cause, Flag } from "./nodes.js";

/** Returns an error if firing `flag` because of `cause` would be one lap too many. */
export function findLoop(flag: Flag, cause: Cause, limit: number): Error | undefined {
  if (flag._round !== context._round) {
    flag._round = context._round;
    flag._unchecked = limit;
  }
  if (flag._unchecked!-- > 0) return;

  let laps = 0;
  let depth = 0;
  for (let step: Cause | undefined = cause; step; step = step._parent) {
    if (step._flag === flag) laps++;
    depth++;
  }
  if (laps > limit) {
    let cycle = flag._name;
    for (; cause._flag !== flag; cause = cause._parent!) cycle = `${cause._flag._name} → ${cycle}`;
    return createError("LOOP", `Loop: ${flag._name} → ${cycle}. Trigger only on a change`);
  }
  // A long walk that finds few laps earns some unchecked triggers, so long chains stay linear.
  flag._unchecked = depth / limit - laps;
}
