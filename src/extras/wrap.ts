// What `debounce`, `throttle` and `latest` share. Their state lives in each call's clean-up, or with
// the watcher, so one wrapper can serve many watchers.
import { context, enter } from "../core/context.js";
import { check, checkFunction } from "../core/errors.js";
import { follow } from "../core/events.js";
import type { Watcher, WrapperCleanUp } from "../core/records.js";
import type { Listener } from "../core/types.js";
import { isStopped } from "../core/watchers.js";

/** One call of a wrapper. */
export interface Call {
  watcher: Watcher | undefined;
  /** How many wrappers are around this one. */
  nesting: number;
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

function callNested(watcher: Watcher | undefined, nesting: number, fn: Listener): unknown {
  if (!watcher) return enter({}, fn);
  const outer = watcher._nesting;
  watcher._nesting = { depth: nesting, cause: context._cause };
  try {
    return enter(watcher, fn);
  } finally {
    watcher._nesting = outer;
  }
}

/** A sync listener that fires its own flag runs inside itself, and there starts from the outside. */
function nestingIn(watcher: Watcher | undefined): number {
  const nesting = watcher?._nesting;
  return nesting && nesting.cause === context._cause ? nesting.depth : 0;
}

function endIfStopped(watcher: Watcher | undefined): void {
  if (!watcher || !isStopped(watcher)) return;
  for (const kept of watcher._kept ?? []) kept?.end();
}

/** The work of a nested wrapper, if `result` is the clean-up of one. */
function workOf(result: unknown): Promise<unknown> | undefined {
  return (result as WrapperCleanUp | undefined)?._work;
}

/** Returns a listener that calls `start`, whose promise is the call's work. */
export function wrap(
  listener: (signal: AbortSignal) => unknown,
  start: (call: Call) => Promise<unknown>,
): Listener {
  checkFunction(listener, "listener");

  function wrapper(): Listener {
    const watcher = context._frame._watcher;
    // It is not the watcher's own where a component's listener runs in the scope of its flags.
    const session = context._frame._scope;
    const nesting = nestingIn(watcher);
    const controller = new AbortController();
    let result: unknown;

    function cancel(): unknown {
      controller.abort();
      endIfStopped(watcher);
      return typeof result === "function" ? (result as Listener)() : undefined;
    }

    async function launch(fn: Listener): Promise<unknown> {
      const inSession = watcher && session ? () => session.run(fn) : fn;
      result = callNested(watcher, nesting + 1, inSession);
      // The listener has stopped its own watcher, before there was a clean-up to call.
      if (controller.signal.aborted) await cancel();
      return result;
    }

    const work = start({ watcher, nesting, signal: controller.signal, launch });
    if (!watcher) return cancel;
    void follow(watcher, work);
    // `follow` reports a failure.
    return Object.assign(cancel, { _work: work.then(workOf, () => {}) });
  }

  return Object.defineProperty(wrapper, "name", { value: listener.name });
}
