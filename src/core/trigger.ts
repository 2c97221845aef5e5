// From a call of `trigger` to stale derived values and waiting watchers.
import { context } from "./context.js";
import { emit, isHeard, throwUnhandled } from "./events.js";
import { maybeAbandoned, release } from "./links.js";
import { cutLoop } from "./loops.js";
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
  if (flag._scope.disposed || (parent && cutLoop(scope, flag, parent))) return;
  const heard = isHeard(scope, "trigger");
  const cause = parent || heard ? { _flag: flag, _parent: parent } : flag._ownCause!;
  flag._count++;
  if (flag._notifiedAt !== context._version) notify(flag, cause);
  if (heard) {
    const watcher = context._frame._watcher;
    const event = { count: flag._count, by: watcher?._name, flag: flag._name, scope: scope.path };
    emit(scope, watcher, "trigger", event, cause);
  }
}

export function trigger(scope: Scope, flags: Flag[]): void {
  const queue = scope._syncQueue;
  const nested = queue._promised;
  queue._promised = true;
  try {
    for (const flag of flags) fire(scope, flag);
    if (!nested && queue._first) drain(queue);
  } finally {
    queue._promised = nested;
  }
  throwUnhandled(scope);
}
