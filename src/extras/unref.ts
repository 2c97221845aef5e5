/** Keeps a timer from holding Node open. Elsewhere a timer is a number, and holds nothing. */
export function unref<Timer>(timer: Timer): Timer {
  (timer as { unref?: () => void } | undefined)?.unref?.();
  return timer;
}
