// When watchers run.
import { context, isNested } from "./context.js";
import { report, throwUnhandled } from "./events.js";
import type { Cause, Queue, Root, Watcher } from "./nodes.js";
import { runWatcher } from "./watchers.js";

function scheduleFlush(root: Root): void {
  root._flushScheduled = true;
  queueMicrotask(() => {
    root._flushScheduled = false;
    flush(root);
  });
}

/** Puts a watcher in line, unless it is there already. */
export function wake(watcher: Watcher, cause: Cause): void {
  if (watcher._cause) return;
  watcher._cause = cause;
  const root = watcher._scope._root;
  const sync = watcher._options?.sync;
  const queue = sync ? root._syncQueue : root._queue;
  if (queue._last) queue._last._nextInQueue = watcher;
  else queue._first = watcher;
  queue._last = watcher;
  if (!sync && !root._flushScheduled) scheduleFlush(root);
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

export function flush(root: Root): void {
  if (isNested()) return;
  drain(root._queue);
  root._afterFlush?.();
  throwUnhandled(root);
}
