import type { Listener } from "../core/types.js";
import { withRests } from "./pace.js";
import { startTimer } from "./timers.js";
import { checkDelay } from "./wrap.js";

/**
 * Wraps `listener` so that it runs at the first trigger, then at most once in `ms` milliseconds,
 * and always once after the last trigger. A stop cancels it. Pass the result to `on` or `observe`
 * as it is.
 *
 * @example
 * on("arrival", throttle(100, emptyInbox));
 */
export function throttle(ms: number, listener: Listener): Listener {
  checkDelay(ms);
  return withRests(listener, (fn, options) => startTimer(ms, fn, options));
}
