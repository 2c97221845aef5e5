// From a call of `trigger` to stale derived values and waiting watchers.
import { context } from "./context.js";
import { emit, isHeard, throwUnhandled } from "./events.js";
import { findFlags, lookUp } from "./flags.js";
import { maybeAbandoned, release } from "./links.js";
import { cutLoop } from "./loops.js";
import type { Cause, Flag, Link, Scope } from "./nodes.js";
import { drain, wake } from "./queue.js";

/** Where to go on after a derived value's subscribers. Recursion would overflow on deep chains. */
const resumeAt: Link[] = [];

/** Marks all that depends on `flag` as stale, and wakes its watchers. */
function notify(flag: Flag, cause: Cause): void {
  flag._notifiedAt = context._version;
  for (let link = flag._first; (link ??= resumeAt.pop()) !== undefined;) {
    const subscriber = link._confirmed === true && link._subscriber;
    link = link._next;
    if (subscriber === false) continue;
    if (subscriber._staleSince === undefined) {
      wake(subscriber, cause);
    } else {
      if (subscriber._first === undefined) maybeAbandoned.push(subscriber);
      if (subscriber._staleSince !== context._epoch) {
        subscriber._staleSince = context._epoch;
        if (link !== undefined) resumeAt.push(link);
        link = subscriber._first;
      }
    }
  }
  if (maybeAbandoned.length) release();
}

function fire(scope: Scope, flag: Flag): void {
  const parent = context._cause;
  if (flag._scope.disposed || (parent !== undefined && cutLoop(scope, flag, parent))) return;
  const heard = isHeard(scope, "trigger");
  const reusable = parent !== undefined || heard ? undefined : flag._ownCause;
  const cause = reusable ?? { _flag: flag, _parent: parent };
  flag._count++;
  if (flag._notifiedAt !== context._version) notify(flag, cause);
  if (heard) {
    const watcher = context._frame._watcher;
    const event = { count: flag._count, by: watcher?._name, flag: flag._name, scope: scope.path };
    emit(scope, watcher, "trigger", event, cause);
  }
}

export function trigger(scope: Scope, args: unknown[]): void {
  // One known flag, the usual case, needs no list.
  const only = args.length > 1 ? undefined : lookUp(scope, args[0]);
  const queue = scope._syncQueue;
  const nested = queue._promised;
  queue._promised = true;
  try {
    if (only !== undefined) fire(scope, only);
    else for (const flag of findFlags(scope, args)) fire(scope, flag);
    if (queue._first !== undefined && !nested) drain(queue);
  } finally {
    queue._promised = nested;
  }
  throwUnhandled(scope);
}
