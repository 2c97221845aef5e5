import type { Listener, Stop } from "../core/types.js";
import { startTimer } from "./timers.js";
import { checkDelay, holdBack, wrap } from "./wrap.js";

/**
 * Wraps `listener` so that it runs once triggers have paused for `ms` milliseconds. A stop cancels
 * it. Pass the result to `on` or `observe` as it is.
 *
 * @example
 * on("query", debounce(300, search));
 */
export function debounce(ms: number, listener: Listener): Listener {
  checkDelay(ms);
  const awaitPause = (onDue: () => void): Stop => startTimer(ms, onDue, { keepsAlive: true });
  return wrap(listener, (call) => holdBack(call, awaitPause, () => call.launch(listener)));
}
