// Following the props and state that a view's `read` uses. Only compiled code can call `$effect`, so
// this borrows the effect that `toStore` makes.
import type { Stop } from "gargoyle-flags";
import * as stores from "svelte/store";

/** Looked up at run time, as an import of what Svelte 4 lacks would break its builds. */
const runes = /* @__PURE__ */ Object(stores) as typeof stores;

export interface StateFollower<Result> {
  /** Calls `read` now, returns its result, and follows what it used in place of what it used before. */
  start(): Result;
  stop: Stop;
}

/** Returns a function that says whether it is being called inside an effect. */
function createEffectProbe(): () => boolean {
  // Only inside an effect does `fromStore` stay subscribed.
  let isSubscribed = false;
  const probe = runes.fromStore(
    runes.readable(undefined, () => {
      isSubscribed = true;
      return () => {
        isSubscribed = false;
      };
    }),
  );
  return () => {
    void probe.current;
    return isSubscribed;
  };
}

/**
 * Once started, it calls `read` again whenever a prop or state that it used changes, and passes the
 * result to `onChange`. Svelte 4 and a server have no effects, so there it follows nothing.
 */
export function followState<Result extends object>(
  read: () => Result,
  onChange: (result: Result) => void,
): StateFollower<Result> {
  if (!runes.toStore) return { start: read, stop() {} };
  let isInEffect: (() => boolean) | undefined;
  let newest: Result | undefined;
  let unsubscribe: Stop | undefined;
  // The effect belongs to whatever is running now, which is the component. At `start`, that may be
  // a piece of the template, and Svelte 5.38 to 5.56 would lose the effect when that runs again.
  const runs = runes.toStore(() => {
    // `toStore` also calls this outside its effect.
    if (isInEffect?.()) newest = read();
    return {};
  });

  function stop(): void {
    unsubscribe?.();
    unsubscribe = undefined;
    newest = undefined;
  }

  function start(): Result {
    stop();
    isInEffect = createEffectProbe();
    unsubscribe = runs.subscribe(() => {
      if (unsubscribe && newest) onChange(newest);
    });
    return newest ?? read();
  }

  return { start, stop };
}
