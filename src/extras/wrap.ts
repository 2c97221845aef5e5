// What `debounce`, `throttle`, `perFrame` and `latest` share. Their state lives in each call's
// clean-up, or with the watcher, so one wrapper can serve many watchers.
import { context, enter } from "../core/context.js";
import { check, checkFunction } from "../core/errors.js";
import { follow } from "../core/events.js";
import { keepAllLinks } from "../core/links.js";
import type { Nesting, Watcher, Wrapper, WrapperCleanUp } from "../core/records.js";
import type { Listener, Stop } from "../core/types.js";
import { isStopped } from "../core/watchers.js";
import { runPaced } from "./paced-observer.js";

/** One call of a wrapper. */
export interface Call {
  watcher: Watcher | undefined;
  /** How many wrappers are around this one. */
  nesting: number;
  /** Whether the watcher is an observer, and only wrappers lie between it and this call. */
  isPaced: boolean | undefined;
  /** Aborted by the next call, or by a stop. */
  signal: AbortSignal;
  /** Calls `fn` as the watcher, and settles when that call has. It may return a clean-up. */
  launch(this: void, fn: Listener): Promise<unknown>;
}

export function checkDelay(ms: number): void {
  // A longer delay overflows the timer, which then fires at once.
  const isDelay = typeof ms === "number" && ms >= 0 && ms < 2 ** 31;
  check(isDelay, "ms", "a number of milliseconds, from 0 to below 2 ** 31");
}

/**
 * Calls `run` when `schedule` calls back, unless the call is aborted first. Until then, an observer
 * stays subscribed to all that it watched before.
 */
export function holdBack(
  { watcher, isPaced, signal }: Call,
  schedule: (onDue: () => void) => Stop,
  run: () => Promise<unknown>,
): Promise<unknown> {
  if (watcher) {
    watcher._holds = (watcher._holds ?? 0) + 1;
    if (isPaced) keepAllLinks(watcher);
  }
  return new Promise((resolve) => {
    const cancel = schedule(() => {
      // From here on, the promise follows `run`, even if the listener stops its own watcher.
      signal.onabort = null;
      resolve(run());
    });
    signal.onabort = () => {
      cancel();
      resolve(undefined);
    };
  });
}

function callNested(watcher: Watcher, nesting: Nesting, call: Listener): unknown {
  const outer = watcher._nesting;
  watcher._nesting = nesting;
  try {
    return call();
  } finally {
    watcher._nesting = outer;
  }
}

/** A sync listener that fires its own flag runs inside itself. That inner run starts again at depth 0. */
function nestingIn(watcher: Watcher | undefined): Nesting | undefined {
  const nesting = watcher?._nesting;
  return nesting?.cause === context._cause ? nesting : undefined;
}

function endIfStopped(watcher: Watcher | undefined): void {
  if (!watcher || !isStopped(watcher)) return;
  for (const kept of watcher._kept ?? []) kept?.end();
}

/** The work of a nested wrapper, if `result` is the clean-up of one. */
function workOf(result: unknown): Promise<unknown> | undefined {
  return (result as WrapperCleanUp | undefined)?._work;
}

/** A wrapper returns its clean-up, which must not pass for a derived value's or a view's result. */
function refuseAsRead(argument = "fn"): void {
  const remedy =
    'Pace a second flag, as in on("rows", throttle(500, () => trigger("paced"))), and watch that';
  check(false, argument, `a function with no wrapper. ${remedy}`);
}

/** Returns a listener that calls `start`, whose promise is the call's work. */
export function wrap(
  listener: (signal: AbortSignal) => unknown,
  start: (call: Call) => Promise<unknown>,
): Listener {
  checkFunction(listener, "listener");
  const { _isWrapper } = listener as Wrapper;

  function wrapper(): Listener {
    const watcher = context._frame._watcher;
    // This can differ from the watcher's scope: a component's listener runs in the scope of its flags.
    const session = context._frame._scope;
    const outer = nestingIn(watcher);
    const nesting = outer?.depth ?? 0;
    const isPaced = outer ? outer.isPaced : watcher?._owned && watcher._body === wrapper;
    const controller = new AbortController();
    let result: unknown;

    function cancel(): unknown {
      controller.abort();
      endIfStopped(watcher);
      return typeof result === "function" ? (result as Listener)() : undefined;
    }

    async function launch(fn: Listener): Promise<unknown> {
      const inner = { depth: nesting + 1, cause: context._cause, isPaced: isPaced && _isWrapper };
      const inSession = session ? () => session.run(fn) : fn;
      const run = isPaced && !_isWrapper ? runPaced : enter;
      result = watcher ? callNested(watcher, inner, () => run(watcher, inSession)) : enter({}, fn);
      // The listener has stopped its own watcher, before there was a clean-up to call.
      if (controller.signal.aborted) await cancel();
      return result;
    }

    const work = start({ watcher, nesting, isPaced, signal: controller.signal, launch });
    if (!watcher) return cancel;
    void follow(watcher, work);
    // `follow` reports a failure.
    return Object.assign(cancel, { _work: work.then(workOf, () => {}) });
  }

  wrapper._isWrapper = true;
  wrapper._refuseAsRead = refuseAsRead;
  return Object.defineProperty(wrapper, "name", { value: listener.name });
}
