import type { Listener } from "../core/types.js";
import { startTimer } from "./timers.js";
import { checkDelay, holdBack, wrap, type Call } from "./wrap.js";

/**
 * Wraps `listener` so that it runs once triggers have paused for `ms` milliseconds. A stop cancels
 * it. Pass the result to `on` or `observe` as it is.
 *
 * @example
 * on("query", debounce(300, search));
 */
export function debounce(ms: number, listener: Listener): Listener {
  checkDelay(ms);
  function runAfterPause(call: Call): Promise<unknown> {
    const { launch, signal } = call;
    holdBack(call);
    return new Promise((resolve) => {
      function run(): void {
        // From here on, the work is the listener's, even if that stops its own watcher.
        signal.onabort = null;
        resolve(launch(listener));
      }
      const stopTimer = startTimer(ms, run, { keepsAlive: true });
      signal.onabort = () => {
        stopTimer();
        resolve(undefined);
      };
    });
  }
  return wrap(listener, runAfterPause);
}
