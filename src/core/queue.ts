// When watchers run.
import { context, isNested } from "./context.js";
import { report, throwUnhandled } from "./events.js";
import type { Cause, Queue, Scope, Watcher } from "./nodes.js";
import { runWatcher } from "./watchers.js";

/** Puts a watcher in line, unless it is there already. */
export function wake(watcher: Watcher, cause: Cause): void {
  if (watcher._cause) return;
  watcher._cause = cause;
  const scope = watcher._scope;
  const queue = watcher._options?.sync ? scope._syncQueue : scope._queue;
  if (queue._last) queue._last._nextInQueue = watcher;
  else queue._first = watcher;
  queue._last = watcher;
  if (queue._promised) return;
  queue._promised = true;
  queueMicrotask(() => {
    queue._promised = false;
    flush(scope);
  });
}

/** Runs the watchers in `queue`, and those that they wake, until it is empty. */
export function drain(queue: Queue): void {
  const outerCause = context._cause;
  if (!outerCause) context._round++;
  try {
    for (let watcher; (watcher = queue._first);) {
      queue._first = watcher._nextInQueue;
      if (!queue._first) queue._last = undefined;
      watcher._nextInQueue = undefined;
      try {
        runWatcher(watcher, (context._cause = watcher._cause));
      } catch (error) {
        report(watcher._scope, error, watcher);
      }
    }
  } finally {
    context._cause = outerCause;
  }
}

export function flush(scope: Scope): void {
  if (isNested()) return;
  drain(scope._queue);
  scope._queue._afterFlush?.();
  throwUnhandled(scope);
}
