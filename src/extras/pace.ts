// What `throttle` and `perFrame` share. Each run is followed by a "rest", of some milliseconds or a frame.
// A trigger during the rest gets its run when the rest ends.
import { context, untrack } from "../core/context.js";
import type { Pace, Watcher } from "../core/records.js";
import type { Listener, Stop } from "../core/types.js";
import { callCleanUp } from "../core/watchers.js";
import { holdBack, wrap, type Call } from "./wrap.js";

/**
 * Calls `fn` once a rest has passed, which under a test's stub may be at once. It holds the process
 * open only with `keepsAlive`.
 */
export type Clock = (fn: () => void, options?: { keepsAlive: boolean }) => Stop;

function undoLastRun(pace: Pace, watcher: Watcher | undefined): void {
  const { cleanUp } = pace;
  pace.cleanUp = undefined;
  // The watcher may be a running observer, which must not depend on what its clean-up reads.
  if (cleanUp && watcher) callCleanUp(watcher, () => untrack(cleanUp));
  else cleanUp?.();
}

function createPace(watcher?: Watcher): Pace {
  const pace: Pace = {
    end() {
      pace.stopRest?.();
      undoLastRun(pace, watcher);
    },
  };
  return pace;
}

/** A watcher keeps one `Pace` for each depth of nested wrappers. */
function paceOf({ watcher, nesting }: Call): Pace | undefined {
  if (!watcher) return undefined;
  watcher._kept ??= [];
  watcher._kept[nesting] ??= createPace(watcher);
  return watcher._kept[nesting];
}

export function rest(pace: Pace, clock: Clock): void {
  let isOver = false;
  function endRest(): void {
    isOver = true;
    pace.stopRest = undefined;
    pace.dueRun?.();
  }
  pace.stopRest?.();
  pace.dueRun = undefined;
  // A rest does not hold the process open. A run that is due has a timer of its own, which does.
  const stopRest = clock(endRest);
  if (!isOver) pace.stopRest = stopRest;
}

function awaitEndOfRest(pace: Pace, clock: Clock, onDue: () => void): Stop {
  let stopDueTimer: Stop | undefined = undefined;
  function cancel(): void {
    stopDueTimer?.();
    pace.dueRun = undefined;
  }
  function runDue(): void {
    cancel();
    onDue();
  }
  pace.dueRun = runDue;
  // This timer also starts the run if the rest never ends, as when fake timers are switched off.
  stopDueTimer = clock(runDue, { keepsAlive: true });
  return cancel;
}

/** `onCall` comes first in each call, and may start a rest so that the run waits. */
export function withRests(
  listener: Listener,
  clock: Clock,
  onCall?: (pace: Pace, call: Call) => void,
): Listener {
  const runNow = wrap(listener, ({ launch }) => launch(listener));
  const paceOutsideWatchers = createPace();

  async function run(pace: Pace, { watcher, launch }: Call): Promise<unknown> {
    rest(pace, clock);
    pace.ranAt = context._version;
    // The clean-up stays with the pace, as a trigger must leave the last run alone.
    await launch(() => {
      undoLastRun(pace, watcher);
      pace.cleanUp = runNow() as Listener;
    });
    return pace.cleanUp;
  }

  return wrap(runNow, (call) => {
    const pace = paceOf(call) ?? paceOutsideWatchers;
    onCall?.(pace, call);
    const runCall = (): Promise<unknown> => run(pace, call);
    if (pace.stopRest === undefined) return runCall();
    return holdBack(call, (onDue) => awaitEndOfRest(pace, clock, onDue), runCall);
  });
}
