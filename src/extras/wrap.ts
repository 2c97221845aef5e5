// Listeners that wait or cancel. Their state lives in each run's clean-up, or with the watcher, so
// one wrapper can serve many watchers.
import { context, enter } from "../core/context.js";
import { check, checkFunction } from "../core/errors.js";
import { follow } from "../core/events.js";
import type { Watcher } from "../core/nodes.js";
import type { Listener } from "../core/types.js";
import { cleanUp } from "../core/watchers.js";

/** Calls `fn` as the watcher, and settles when that call has. It may return a clean-up. */
type Launch = (fn: Listener) => Promise<unknown>;

/** A clean-up that may cancel work, so whoever stops and restarts a watcher can tell. */
export type WrapperCleanUp = Listener & { _work?: Promise<unknown> };

function wrap(
  listener: (signal: AbortSignal) => unknown,
  start: (launch: Launch, signal: AbortSignal, watcher?: Watcher) => Promise<unknown>,
): Listener {
  checkFunction(listener, "listener");
  const wrapper = (): Listener => {
    const watcher = context._frame._watcher;
    const controller = new AbortController();
    let result: unknown;
    const undo = (): unknown => typeof result === "function" && (result as Listener)();
    const launch: Launch = async (fn) => {
      result = enter(watcher ?? {}, fn);
      // The listener has stopped its own watcher, before there was a clean-up to call.
      if (controller.signal.aborted) await undo();
      return result;
    };
    const done = start(launch, controller.signal, watcher);
    if (watcher) void follow(watcher, done);
    const cancel: WrapperCleanUp = () => {
      controller.abort();
      return undo();
    };
    cancel._work = done;
    return cancel;
  };
  return Object.defineProperty(wrapper, "name", { value: listener.name });
}

function checkDelay(ms: number): void {
  // A longer delay overflows the timer, which then fires at once.
  check(typeof ms === "number" && ms >= 0 && ms < 2 ** 31, "ms", "a number, 0 to 2**31");
}

/**
 * Wraps `listener` so that it runs once triggers have paused for `ms` milliseconds. A stop cancels
 * it. Pass the result to `on` as it is.
 *
 * @example
 * on("query", debounce(300, search));
 */
export function debounce(ms: number, listener: Listener): Listener {
  checkDelay(ms);
  return wrap(
    listener,
    (launch, signal) =>
      new Promise((resolve) => {
        const timer = setTimeout(() => resolve(launch(listener)), ms);
        signal.onabort = () => resolve(clearTimeout(timer));
      }),
  );
}

/** A copy of a throttled watcher, whose clean-up is that of the last run and outlasts a trigger. */
interface Pace extends Watcher {
  /** Runs for `ms` after each run. */
  _timer?: ReturnType<typeof setTimeout> | undefined;
  /** The run that waits for it. */
  _nextRun?: (() => void) | undefined;
}

/** The pace is the watcher's, as a component makes its wrapper anew at each render. */
interface PacedWatcher extends Watcher {
  _pace?: Pace;
}

/**
 * Wraps `listener` so that it runs at the first trigger, then at most once in `ms` milliseconds,
 * and always once after the last trigger. A stop cancels it. Pass the result to `on` as it is.
 *
 * @example
 * on("scroll", throttle(100, drawMinimap));
 */
export function throttle(ms: number, listener: Listener): Listener {
  checkDelay(ms);
  const runNow = wrap(listener, (launch) => launch(listener));
  return wrap(
    listener,
    (launch, signal, watcher) =>
      new Promise((resolve) => {
        const pace = (((watcher ?? runNow) as PacedWatcher)._pace ??= { ...watcher! });
        // The watcher calls this at each trigger too, which must leave the last run alone.
        const endIfStopped = (): unknown =>
          watcher?._body || (clearTimeout(pace._timer), cleanUp(pace));
        const run = (): void => {
          clearTimeout(backUp);
          pace._nextRun = undefined;
          pace._timer = setTimeout(() => {
            pace._timer = undefined;
            pace._nextRun?.();
          }, ms);
          const runAndKeep = (): Listener => {
            cleanUp(pace);
            pace._cleanUp = runNow() as Listener;
            return endIfStopped;
          };
          resolve(launch(runAndKeep));
        };
        // In case the pace's timer never fires, as when fake timers are switched off.
        const backUp = setTimeout(run, ms);
        signal.onabort = () => resolve((pace._nextRun = void clearTimeout(backUp)));
        pace._nextRun = run;
        if (pace._timer) void launch(() => endIfStopped);
        else run();
      }),
  );
}

/** How clients say so: `AbortError`, `CanceledError`, `ERR_CANCELED`, `APIUserAbortError`, `ABORTED`. */
const ABORT = /(\b|ERR_|User)(abort|cancel)/i;

type Failure = { name?: string; code?: string; cause?: Failure } | undefined;

function isAbort(error: Failure, wrappers = 9): unknown {
  return (
    error &&
    wrappers &&
    (ABORT.test(`${error.name} ${error.constructor?.name} ${error.code}`) ||
      isAbort(error.cause, wrappers - 1))
  );
}

/**
 * Wraps `listener` so that a new trigger or a stop aborts its run in flight. That abort is not an
 * error. Pass the result to `on`, `debounce` or `throttle` as it is.
 *
 * @example
 * on("query", latest(async (signal) => show(await fetch(url, { signal }))));
 */
export function latest(listener: (signal: AbortSignal) => unknown): Listener {
  return wrap(listener, (launch, signal) =>
    launch(() => listener(signal)).catch((error: unknown) => {
      if (!signal.aborted || !isAbort(error as Failure)) throw error;
    }),
  );
}
