import type { Pace, Watcher } from "../core/records.js";
import type { Listener } from "../core/types.js";
import { callCleanUp } from "../core/watchers.js";
import { startTimer } from "./timers.js";
import { checkDelay, wrap, type Call } from "./wrap.js";

function undoLastRun(pace: Pace, watcher: Watcher | undefined): void {
  const { cleanUp } = pace;
  pace.cleanUp = undefined;
  if (cleanUp && watcher) callCleanUp(watcher, cleanUp);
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

/** Nested throttles each have their own. */
function paceOf({ watcher, nesting }: Call): Pace | undefined {
  if (!watcher) return undefined;
  watcher._kept ??= [];
  watcher._kept[nesting] ??= createPace(watcher);
  return watcher._kept[nesting];
}

function rest(pace: Pace, ms: number): void {
  function endRest(): void {
    pace.stopRest = undefined;
    pace.dueRun?.();
  }
  pace.stopRest?.();
  pace.dueRun = undefined;
  // A rest is no reason for a process to stay. A run that is due has a timer of its own.
  pace.stopRest = startTimer(ms, endRest);
}

/**
 * Wraps `listener` so that it runs at the first trigger, then at most once in `ms` milliseconds,
 * and always once after the last trigger. A stop cancels it. Pass the result to `on` as it is.
 *
 * @example
 * on("scroll", throttle(100, drawMinimap));
 */
export function throttle(ms: number, listener: Listener): Listener {
  checkDelay(ms);
  const runNow = wrap(listener, ({ launch }) => launch(listener));
  const paceOutsideWatchers = createPace();

  async function run(pace: Pace, { watcher, launch }: Call): Promise<unknown> {
    rest(pace, ms);
    // The clean-up stays with the pace, as a trigger must leave the last run alone.
    await launch(() => {
      undoLastRun(pace, watcher);
      pace.cleanUp = runNow() as Listener;
    });
    return pace.cleanUp;
  }

  function runAfterRest(pace: Pace, call: Call): Promise<unknown> {
    return new Promise((resolve) => {
      // It also serves if the rest never ends, as when fake timers are switched off.
      const stopDueTimer = startTimer(ms, runDue, { keepsAlive: true });
      function runDue(): void {
        stopDueTimer();
        call.signal.onabort = null;
        resolve(run(pace, call));
      }
      pace.dueRun = runDue;
      call.signal.onabort = () => {
        stopDueTimer();
        pace.dueRun = undefined;
        resolve(undefined);
      };
    });
  }

  return wrap(listener, (call) => {
    const pace = paceOf(call) ?? paceOutsideWatchers;
    return pace.stopRest === undefined ? run(pace, call) : runAfterRest(pace, call);
  });
}
