// What the app is doing at the end of a check, which may be a reason to wait with a report.
import type { Work } from "../../data/baseline.js";
import type { Pace, Scope, Source, Watcher } from "../../internal/index.js";
import { flagsBehind, sourcesAhead } from "../wiring.js";
import { eachOf, select } from "./pacing.js";
import type { Activity } from "./staleness-check.js";

/** `moving` are the sources of the subjects whose data is still changing. */
export function* findActivity(moving: Source[], watchers: Watcher[]): Work<Activity> {
  const movingFlags = yield* select(flagsBehind(moving));
  const affected = new Set(yield* select(sourcesAhead(movingFlags)));
  const paces = new Map<Scope, Pace[]>();
  yield* eachOf(watchers, ({ _kept = [], _scope: { _root } }) => {
    if (!paces.has(_root)) paces.set(_root, []);
    for (const pace of _kept) if (pace) paces.get(_root)?.push(pace);
  });
  return {
    isMoving: (source) => affected.has(source),
    isAtWork(root, seenAt) {
      const pending = root._queue._pending;
      if (pending === 0) return false;
      // A throttle under a feed always has a run waiting. Once it has run, it has had its chance.
      const hasHadItsChance = ({ dueRun, ranAt = 0 }: Pace): boolean =>
        dueRun !== undefined && ranAt >= seenAt;
      return pending > (paces.get(root) ?? []).filter(hasHadItsChance).length;
    },
  };
}
