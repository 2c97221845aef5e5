// Finds a loop that crosses an `await`, which starves the event loop and which the core cannot cut.
import type { Stop } from "gargoyle-flags";
import { afterFlush, startTimer, tap, type Flag, type Scope } from "../../internal/index.js";
import type { Problems } from "./problems.js";

const FLUSHES = 1000;

export function findAsyncLoops(root: Scope, problems: Problems): Stop {
  /** Since the last turn of the event loop: in how many flushes each flag was delivered. */
  const deliveries = new Map<Flag, { count: number; lastFlush: number }>();
  let flushes = 0;
  let stopTimer: Stop | undefined;

  function awaitTurn(): void {
    stopTimer?.();
    stopTimer = startTimer(0, () => deliveries.clear());
  }

  const stopCounting = afterFlush(root, () => {
    flushes++;
  });
  const stopTapping = tap(root, ({ kind, event, cause }) => {
    if (kind !== "run" || event.flag === undefined || !cause) return;
    const seen = deliveries.get(cause._flag) ?? { count: 0, lastFlush: -1 };
    if (seen.lastFlush === flushes) return;
    // Now and then anew, in case fake timers have dropped the last one.
    if (deliveries.size === 0 || seen.count % 100 === 99) awaitTurn();
    deliveries.set(cause._flag, { count: seen.count + 1, lastFlush: flushes });
    if (seen.count + 1 !== FLUSHES) return;
    const { flag, watcher } = event;
    const message = `"${flag}" was delivered in 1,000 flushes with no turn of the event loop, last to ${watcher}. Trigger only on a change.`;
    problems.raise({ code: "LOOP", message, flag, watcher });
  });

  return () => {
    stopCounting();
    stopTapping();
    stopTimer?.();
    deliveries.clear();
  };
}
