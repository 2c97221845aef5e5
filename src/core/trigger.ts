// From a call of `trigger` to stale derived values and waiting watchers.
import { context } from "./context.js";
import { emit, isHeard, report, throwUnhandled } from "./events.js";
import { maybeAbandoned, release } from "./links.js";
import { findLoop } from "./loops.js";
import type { Cause, Flag, Link, Scope } from "./nodes.js";
import { drain, wake } from "./queue.js";

/** Where to go on after a derived value's subscribers. Recursion would overflow on deep chains. */
const resumeAt: Link[] = [];

/** Marks all that depends on `flag` as stale, and wakes its watchers. */
function notify(flag: Flag, cause: Cause): void {
  flag._notifiedAt = context._version;
  for (let link = flag._first; (link ??= resumeAt.pop());) {
    const subscriber = link._confirmed && link._subscriber;
    link = link._next;
    if (!subscriber) continue;
    if (subscriber._staleSince === undefined) {
      wake(subscriber, cause);
    } else {
      if (!subscriber._first) maybeAbandoned.push(subscriber);
      if (subscriber._staleSince !== context._epoch) {
        subscriber._staleSince = context._epoch;
        if (link) resumeAt.push(link);
        link = subscriber._first;
      }
    }
  }
  release();
}

function fire(scope: Scope, flag: Flag): void {
  const parent = context._cause;
  const loop = parent && findLoop(flag, parent, scope._loopLimit);
  if (loop) return report(scope, loop, context._frame._watcher);
  const cause: Cause = { _flag: flag, _parent: parent };
  flag._count++;
  if (flag._notifiedAt !== context._version) notify(flag, cause);
  if (isHeard(scope, "trigger")) {
    context._cause = cause;
    emit(scope, context._frame._watcher, "trigger", {
      count: flag._count,
      by: context._frame._watcher?._name,
      flag: flag._name,
      scope: scope.path,
    });
    context._cause = parent;
  }
}

export function trigger(scope: Scope, flags: Flag[]): void {
  const queue = scope._syncQueue;
  const nested = queue._promised;
  queue._promised = true;
  try {
    for (const flag of flags) if (!flag._scope.disposed) fire(scope, flag);
    if (!nested && queue._first) drain(queue);
  } finally {
    queue._promised = nested;
  }
  throwUnhandled(scope);
}
