// Telling a loop from a long chain.
import { context } from "./context.js";
import { createError } from "./errors.js";
import type { Cause, Flag } from "./nodes.js";
import type { GargoyleError } from "./types.js";

/** How often `flag` led to `cause`. Remembered, as a long chain may ask at every step. */
function countLaps(flag: Flag, cause: Cause | undefined): number {
  const known = (flag._laps ??= new WeakMap());
  const uncounted: Cause[] = [];
  for (; cause && !known.has(cause); cause = cause._parent) uncounted.push(cause);
  let laps = known.get(cause!) ?? 0;
  while ((cause = uncounted.pop())) known.set(cause, cause._flag === flag ? ++laps : laps);
  return laps;
}

/** Returns an error if firing `flag` because of `cause` would be one lap too many. */
export function findLoop(flag: Flag, cause: Cause): GargoyleError | undefined {
  const limit = flag._scope._root._loopLimit;
  if (flag._round !== context._round) {
    flag._round = context._round;
    flag._firedInRound = 0;
  }
  if (++flag._firedInRound <= limit || countLaps(flag, cause) <= limit) return;

  let cycle = flag._name;
  for (; cause._flag !== flag; cause = cause._parent!) cycle = `${cause._flag._name} → ${cycle}`;
  return createError(
    "LOOP",
    `Loop: ${flag._name} → ${cycle}. Trigger only on a change, or raise loopLimit`,
  );
}
