// Timers that are stopped by the clock that started them. A test may switch to fake timers or back
// in between, and the other clock's `clearTimeout` would do nothing.
import type { Stop } from "../core/types.js";

/** Keeps a timer from holding Node open. Elsewhere a timer is a number, and holds nothing. */
function unref(timer: unknown): void {
  (timer as { unref?: () => void } | undefined)?.unref?.();
}

/** Calls `fn` after `ms`. It holds the process open only with `keepsAlive`. */
export function startTimer(ms: number, fn: () => void, { keepsAlive = false } = {}): Stop {
  const clear = clearTimeout;
  const timer = setTimeout(fn, ms);
  if (!keepsAlive) unref(timer);
  return () => clear(timer);
}

/** Calls `fn` every `ms`, and does not hold the process open. */
export function startInterval(ms: number, fn: () => void): Stop {
  const clear = clearInterval;
  const timer = setInterval(fn, ms);
  unref(timer);
  return () => clear(timer);
}
