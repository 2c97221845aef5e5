// The life of a listener or an observer: its creation, each run, and its end.
import { context, enter } from "./context.js";
import { check, checkCallback, checkFunction, checkObject, checkString } from "./errors.js";
import { emit, follow, isHeard, report, throwUnhandled } from "./events.js";
import { isDerived, release, runTracked, subscribe } from "./links.js";
import { append, remove } from "./list.js";
import type { Cause, Scope, Source, Watcher } from "./records.js";
import type { Listener, ListenerOptions, Stop } from "./types.js";

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === "function";
}

export function isStopped(watcher: Watcher): boolean {
  return watcher._body === undefined;
}

export function createWatcher(
  scope: Scope,
  body: Listener,
  name = body.name || "anonymous",
): Watcher {
  context._beforeEffect?.();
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
  watcher._watcher = watcher;
  append(scope, watcher);
  return watcher;
}

/** Hands `watcher` to the running observer, if there is one, and notes who will end it. */
export function adopt(watcher: Watcher): void {
  const running = context._frame._subscriber;
  if (running !== undefined && !isDerived(running) && running._owned !== undefined) {
    running._owned.push(watcher);
    watcher._owner = running;
  } else {
    watcher._owner = watcher._scope._membership;
  }
}

/** Calls `fn` as a clean-up of `watcher`, whose failure is reported and not thrown. */
export function callCleanUp(watcher: Watcher, fn: Listener): void {
  try {
    const result = enter(watcher, fn);
    if (isThenable(result)) void follow(watcher, result);
  } catch (error) {
    report(watcher._scope, error, watcher);
  }
}

export function stopAll(owned: Watcher[]): void {
  for (let each = owned.pop(); each !== undefined; each = owned.pop()) stopWatcher(each);
}

/** Undoes the last run. */
function cleanUp(watcher: Watcher): void {
  if (watcher._owned !== undefined && watcher._owned.length > 0) stopAll(watcher._owned);
  const fn = watcher._cleanUp;
  if (fn === undefined) return;
  watcher._cleanUp = undefined;
  callCleanUp(watcher, fn);
}

export function stopWatcher(watcher: Watcher): void {
  if (!isStopped(watcher)) remove(watcher._scope, watcher);
  watcher._body = undefined;
  watcher._options?.signal?.removeEventListener("abort", watcher._options._stop);
  release(watcher);
  cleanUp(watcher);
}

/** The user's `stop` is this function bound to a watcher, which takes less memory than a closure. */
function stopByUser(this: Watcher, abort?: Event): void {
  context._beforeEffect?.(abort);
  stopWatcher(this);
  throwUnhandled(this._scope);
}

/** Takes what a run returned: a clean-up, or a promise. */
function keep(watcher: Watcher, result: unknown): void {
  if (typeof result === "function") {
    // An `immediate` and `sync` listener that fires its own flag has just run inside itself.
    if (watcher._cleanUp !== undefined) cleanUp(watcher);
    watcher._cleanUp = result as Listener;
  } else if (isThenable(result)) {
    void follow(watcher, result);
  }
}

function announce(watcher: Watcher, cause: Cause | undefined): void {
  const event = { watcher: watcher._name, flag: cause?._flag._name, scope: watcher._scope.path };
  emit(watcher._scope, watcher, "run", event);
}

/** Without a `cause`, this is the run at creation, which does not come from a queue. */
export function runWatcher(watcher: Watcher, cause?: Cause): void {
  // The watcher counts as waiting during its clean-up, so a trigger made there causes no second run.
  cleanUp(watcher);
  if (!isStopped(watcher) && isHeard(watcher._scope, "run")) announce(watcher, cause);
  if (cause !== undefined) watcher._cause = undefined;
  context._version++;

  const body = watcher._body;
  if (body === undefined) return;
  const once = watcher._options?.once;
  if (once) release(watcher);
  try {
    const isObserver = watcher._owned !== undefined;
    const result = isObserver ? runTracked(watcher, body) : enter(watcher, body);
    if (result !== undefined) keep(watcher, result);
  } finally {
    // A watcher that stopped itself may have gone on to create things, so it is stopped again.
    if (isStopped(watcher) || (once && watcher._cleanUp === undefined)) stopWatcher(watcher);
  }
}

function checkOptions(options: ListenerOptions): void {
  checkObject(options, "options");
  const { name, signal } = options;
  if (name !== undefined) checkString(name, "name");
  if (signal === undefined) return;
  const isSignal = typeof signal?.addEventListener === "function";
  check(isSignal, "signal", "an AbortSignal, such as controller.signal");
}

/** A throw stops the watcher, because the caller gets the error and no `stop`. */
export function runAtCreation(watcher: Watcher): void {
  try {
    runWatcher(watcher);
  } catch (error) {
    stopWatcher(watcher);
    throw error;
  }
}

/** Starts a listener on one source or a list of them, or an observer if there are none. */
export function startWatcher(
  scope: Scope,
  body: Listener,
  options: ListenerOptions | undefined,
  sources?: Source | Source[],
): Stop {
  const isObserver = sources === undefined;
  if (isObserver) checkFunction(body);
  else checkCallback(body, "listener");
  if (options !== undefined) checkOptions(options);
  const signal = options?.signal;
  if (scope.disposed || signal?.aborted) return () => {};

  const watcher = createWatcher(scope, body, options?.name);
  const stop: Stop = stopByUser.bind(watcher);
  if (options !== undefined) {
    // The spread comes last: in Node 20, an object that starts with one gets a hidden class of its own.
    watcher._options = isObserver ? { signal, _stop: stop } : { signal, _stop: stop, ...options };
  }
  adopt(watcher);
  if (isObserver) watcher._owned = [];
  else if (Array.isArray(sources)) for (const source of sources) subscribe(watcher, source);
  else subscribe(watcher, sources);
  signal?.addEventListener("abort", stop);

  if (isObserver || options?.immediate) runAtCreation(watcher);
  return stop;
}
