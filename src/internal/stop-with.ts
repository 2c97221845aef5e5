import type { Scope } from "../core/records.js";
import type { Stop } from "../core/types.js";

/** Returns a stop that calls `end` once. The end of `scope` calls it too. */
export function stopWith(scope: Scope, end: () => void): Stop {
  let ended = false;
  const endOnce = (): void => {
    if (ended) return;
    ended = true;
    end();
  };
  const cancel = scope.onDispose(endOnce);
  return () => {
    cancel();
    endOnce();
  };
}
