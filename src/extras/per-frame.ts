import type { Pace } from "../core/records.js";
import type { Listener, Stop } from "../core/types.js";
import { rest, withRests } from "./pace.js";
import { startTimer } from "./timers.js";
import type { Call } from "./wrap.js";

/** How many milliseconds a frame lasts where there are no animation frames. */
const FRAME = 16;

function awaitFrame(fn: () => void, options?: { keepsAlive: boolean }): Stop {
  if (typeof requestAnimationFrame !== "function") return startTimer(FRAME, fn, options);
  // Taken now, as a test may switch to fake timers before the frame is cancelled.
  const cancel = globalThis.cancelAnimationFrame as typeof cancelAnimationFrame | undefined;
  // A test's stub may call back even after a cancel.
  let isCancelled = false;
  const request = requestAnimationFrame(() => {
    if (!isCancelled) fn();
  });
  return () => {
    isCancelled = true;
    cancel?.(request);
  };
}

/**
 * A trigger waits for the frame that is already requested, or else requests one. A new request at each
 * trigger would skip some or all frames, under a loop that triggers in every frame.
 */
function waitForFrame(pace: Pace, { isPaced }: Call): void {
  const isFirstRunOfObserver = isPaced && pace.ranAt === undefined;
  if (!pace.stopRest && !isFirstRunOfObserver) rest(pace, awaitFrame);
}

/**
 * Wraps `listener` so that it runs in the next animation frame after a trigger, and at most once in
 * a frame. A hidden tab has no frames, so use it only for drawing. Pass the result to `observe` or
 * `on` as it is.
 *
 * @example
 * observe(perFrame(() => paint(canvas, shapes())));
 */
export function perFrame(listener: Listener): Listener {
  return withRests(listener, awaitFrame, waitForFrame);
}
