// When watchers run.
import { context, isNested } from "./context.js";
import { report, throwUnhandled } from "./events.js";
import type { Cause, Queue, Scope, Watcher } from "./records.js";
import { soon } from "./soon.js";
import { isStopped, runWatcher } from "./watchers.js";

export function createQueue(): Queue {
  return {
    _first: undefined,
    _last: undefined,
    _promised: false,
    _pending: 0,
    _afterFlush: undefined,
  };
}

function isWaiting(watcher: Watcher): boolean {
  return watcher._cause !== undefined;
}

/** Puts a watcher in line, unless it is there already, or has stopped itself and is still running. */
export function wake(watcher: Watcher, cause: Cause): void {
  if (isWaiting(watcher) || isStopped(watcher)) return;
  watcher._cause = cause;
  // The trigger in progress drains its own session's sync queue, which may not be the watcher's.
  const queue = watcher._options?.sync ? cause._flag._scope._syncQueue : watcher._scope._queue;
  if (queue._last !== undefined) queue._last._nextInQueue = watcher;
  else queue._first = watcher;
  queue._last = watcher;
  if (queue._promised !== true) schedule(watcher._scope, queue);
}

function schedule(scope: Scope, queue: Queue): void {
  queue._promised = true;
  soon((isBackUp) => {
    queue._promised = false;
    flush(scope, isBackUp);
  });
}

/** Whether an owner of `watcher`, at any depth, is waiting. It will end `watcher` before it runs. */
function isDoomed(watcher: Watcher): boolean {
  for (let owner = watcher._owner; owner !== undefined; owner = owner._owner) {
    if (isWaiting(owner)) return true;
  }
  return false;
}

/** Runs the watchers in `queue`, and those that they wake, until it is empty. */
export function drain(queue: Queue): void {
  const outerCause = context._cause;
  if (outerCause === undefined) context._round++;
  try {
    while (queue._first !== undefined) {
      const watcher = queue._first;
      queue._first = watcher._nextInQueue;
      if (queue._first === undefined) queue._last = undefined;
      watcher._nextInQueue = undefined;
      context._cause = watcher._cause;
      try {
        if (!isDoomed(watcher)) runWatcher(watcher, watcher._cause);
      } catch (error) {
        report(watcher._scope, error, watcher);
      }
    }
  } finally {
    context._cause = outerCause;
  }
}

/** With `leaveErrors`, it throws no unhandled error. The microtask that `hold` has queued throws it. */
export function flush(scope: Scope, leaveErrors?: boolean): void {
  if (isNested()) return;
  drain(scope._queue);
  scope._queue._afterFlush?.();
  if (!leaveErrors) throwUnhandled(scope);
}
