// The life of a listener or an observer: its creation, each run, and its end.
import { context, enter } from "./context.js";
import { check, checkFunction, checkObject, checkString } from "./errors.js";
import { emit, follow, isHeard, report, throwUnhandled } from "./events.js";
import { release, runTracked, subscribe } from "./links.js";
import { append, remove } from "./list.js";
import type { Cause, Flag, Scope, Watcher } from "./nodes.js";
import type { Listener, ListenerOptions, Stop } from "./types.js";

type MaybeAsync = { then?: unknown } | undefined;

export function createWatcher(
  scope: Scope,
  body: Listener,
  name = body.name || "anonymous",
): Watcher {
  const watcher: Watcher = {
    _previous: undefined,
    _next: undefined,
    _scope: scope,
    _nextLink: undefined,
    _watcher: undefined,
    _body: body,
    _name: name,
    _owner: undefined,
    _options: undefined,
    _cleanUp: undefined,
    _cause: undefined,
    _nextInQueue: undefined,
  };
  append(scope, watcher);
  return (watcher._watcher = watcher);
}

/** Hands `watcher` to the running observer, if there is one, and notes who will end it. */
export function adopt(watcher: Watcher): void {
  const observer = context._frame._subscriber as Watcher | undefined;
  watcher._owner = observer?._owned?.push(watcher) ? observer : watcher._scope._membership;
}

/** Undoes the last run. */
export function cleanUp(watcher: Watcher): void {
  while (watcher._owned?.length) stopWatcher(watcher._owned.pop()!);
  const fn = watcher._cleanUp;
  if (fn === undefined) return;
  watcher._cleanUp = undefined;
  try {
    const result = enter(watcher, fn);
    if ((result as MaybeAsync)?.then) void follow(watcher, result);
  } catch (error) {
    report(watcher._scope, error, watcher);
  }
}

export function stopWatcher(watcher: Watcher): void {
  if (watcher._body) remove(watcher._scope, watcher);
  watcher._body = undefined;
  watcher._options?.signal?.removeEventListener("abort", watcher._options._stop);
  release(watcher);
  cleanUp(watcher);
}

/** Bound to its watcher, which takes less memory than a closure. */
function stopByUser(this: Watcher): void {
  stopWatcher(this);
  throwUnhandled(this._scope);
}

/** Takes what a run returned: a clean-up, or a promise. */
function keep(watcher: Watcher, result: unknown): void {
  if (typeof result === "function") {
    // An `immediate` and `sync` listener that fires its own flag has just run inside itself.
    if (watcher._cleanUp) cleanUp(watcher);
    watcher._cleanUp = result as Listener;
  } else if ((result as MaybeAsync)?.then) void follow(watcher, result);
}

/** Without a `cause`, this is the run at creation, which does not come from a queue. */
export function runWatcher(watcher: Watcher, cause?: Cause): void {
  const once = watcher._options?.once;
  // It waits until its clean-up is over: the run that follows answers a trigger made there.
  cleanUp(watcher);
  if (watcher._body !== undefined && isHeard(watcher._scope, "run")) {
    emit(watcher._scope, watcher, "run", {
      watcher: watcher._name,
      flag: cause?._flag._name,
      scope: watcher._scope.path,
    });
  }
  if (cause !== undefined) watcher._cause = undefined;
  context._version++;
  const body = watcher._body;
  if (body === undefined) return;
  if (once) release(watcher);
  try {
    keep(watcher, watcher._owned !== undefined ? runTracked(watcher, body) : enter(watcher, body));
  } finally {
    // One that stopped itself may have gone on to create things.
    if (watcher._body === undefined || (once && !watcher._cleanUp)) stopWatcher(watcher);
  }
}

/** Starts a listener on one flag or a list of them, or an observer if there are none. */
export function startWatcher(
  scope: Scope,
  body: Listener,
  options: ListenerOptions | undefined,
  flags?: Flag | Flag[],
): Stop {
  checkFunction(body, flags && "listener");
  if (options !== undefined) checkObject(options, "options");
  const signal = options?.signal;
  const name = options?.name;
  if (name !== undefined) checkString(name, "name");
  check(
    signal === undefined || (signal as { addEventListener?: unknown } | null)?.addEventListener,
    "signal",
    "an AbortSignal",
  );

  if (scope.disposed || signal?.aborted) return () => {};
  const watcher = createWatcher(scope, body, name);
  const stop: Stop = stopByUser.bind(watcher);
  if (options) watcher._options = { ...(flags && options), signal, _stop: stop };
  adopt(watcher);
  if (Array.isArray(flags)) for (const flag of flags) subscribe(watcher, flag);
  else if (flags) subscribe(watcher, flags);
  else watcher._owned = [];
  signal?.addEventListener("abort", stop);

  if (!flags || options?.immediate) {
    try {
      runWatcher(watcher);
    } catch (error) {
      stopWatcher(watcher);
      throw error;
    }
  }
  return stop;
}
