// Listeners that wait or cancel. Their state lives in each run's clean-up, so one wrapper can serve
// many watchers.
import { context, enter } from "./context.js";
import { check, checkFunction } from "./errors.js";
import { follow } from "./events.js";
import type { Listener } from "./types.js";

/** Calls the wrapped listener as the watcher, and settles when that call has. */
type Launch = (signal?: AbortSignal) => Promise<unknown>;

function wrap(
  listener: (signal: AbortSignal) => unknown,
  start: (launch: Launch, signal: AbortSignal) => Promise<unknown>,
): Listener {
  checkFunction(listener, "listener");
  const wrapper = (): Listener => {
    const watcher = context._frame._watcher;
    const controller = new AbortController();
    let result: unknown;
    const cleanUp = (): unknown => typeof result === "function" && (result as Listener)();
    const done = start(async (...args) => {
      result = enter(watcher ?? {}, () => listener(...(args as [AbortSignal])));
      // The listener has stopped its own watcher, before there was a clean-up to call.
      if (controller.signal.aborted) await cleanUp();
      return result;
    }, controller.signal);
    if (watcher) void follow(watcher, done);
    return () => {
      controller.abort();
      return cleanUp();
    };
  };
  return Object.defineProperty(wrapper, "name", { value: listener.name });
}

/**
 * Wraps `listener` so that it runs once triggers have paused for `ms` milliseconds. A stop cancels
 * it. Pass the result to `on` as it is.
 *
 * @example
 * on("query", debounce(300, search));
 */
export function debounce(ms: number, listener: Listener): Listener {
  // A longer delay overflows the timer, which then fires at once.
  check(typeof ms === "number" && ms >= 0 && ms < 2 ** 31, "ms", "a number from 0 to 2147483647");
  return wrap(
    listener,
    (launch, signal) =>
      new Promise((resolve) => {
        const timer = setTimeout(() => resolve(launch()), ms);
        signal.onabort = () => resolve(clearTimeout(timer));
      }),
  );
}

/**
 * Wraps `listener` so that a new trigger or a stop aborts its run in flight. That abort is not an
 * error. Pass the result to `on` or `debounce` as it is.
 *
 * @example
 * on("query", latest(async (signal) => show(await fetch(url, { signal }))));
 */
export function latest(listener: (signal: AbortSignal) => unknown): Listener {
  return wrap(listener, (launch, signal) =>
    launch(signal).catch((error: unknown) => {
      if (!signal.aborted || (error as Error | undefined)?.name !== "AbortError") throw error;
    }),
  );
}
