// From a call of `trigger` to stale derived values and waiting watchers.
import { context } from "./context.js";
import { emit, isHeard, throwUnhandled } from "./events.js";
import { findFlags, lookUp } from "./flags.js";
import { isDerived, maybeAbandoned, releaseAbandoned } from "./links.js";
import { cutLoop } from "./loops.js";
import type { Cause, Derived, Flag, Link, Scope } from "./records.js";
import { drain, wake } from "./queue.js";

/** Where to go on after a derived value's subscribers. Recursion would overflow on deep chains. */
const resumeAt: Link[] = [];

/** Returns true if the subscribers of `derived` have yet to be told. */
function markStale(derived: Derived): boolean {
  if (derived._first === undefined) maybeAbandoned.push(derived);
  if (derived._staleSince === context._epoch) return false;
  derived._staleSince = context._epoch;
  return true;
}

/** Marks all that depends on `flag` as stale, and wakes its watchers. */
function notify(flag: Flag, cause: Cause): void {
  flag._notifiedAt = context._version;
  let link = flag._first;
  while (link !== undefined) {
    const subscriber = link._subscriber;
    let next = link._next;
    // A running subscriber depends on a source only once this run has watched it.
    if (link._confirmed === true) {
      if (!isDerived(subscriber)) {
        wake(subscriber, cause);
      } else if (markStale(subscriber)) {
        if (next !== undefined) resumeAt.push(next);
        next = subscriber._first;
      }
    }
    link = next ?? resumeAt.pop();
  }
  if (maybeAbandoned.length > 0) releaseAbandoned();
}

function announce(scope: Scope, flag: Flag, cause: Cause): void {
  const watcher = context._frame._watcher;
  const event = { count: flag._count, by: watcher?._name, flag: flag._name, scope: scope.path };
  emit(scope, watcher, "trigger", event, cause);
}

function fire(scope: Scope, flag: Flag): void {
  const parent = context._cause;
  if (flag._scope.disposed) return;
  if (parent !== undefined && cutLoop(scope, flag, parent)) return;
  const heard = isHeard(scope, "trigger");
  const reusable = parent === undefined && !heard ? flag._ownCause : undefined;
  const cause = reusable ?? { _flag: flag, _parent: parent };
  flag._count++;
  if (flag._notifiedAt !== context._version) notify(flag, cause);
  if (heard) announce(scope, flag, cause);
}

export function trigger(scope: Scope, args: unknown[]): void {
  context._beforeEffect?.();
  // One known flag, the usual case, needs no list.
  const only = args.length === 1 ? lookUp(scope, args[0]) : undefined;
  const queue = scope._syncQueue;
  const isInsideTrigger = queue._promised;
  queue._promised = true;
  try {
    if (only !== undefined) fire(scope, only);
    else for (const flag of findFlags(scope, args)) fire(scope, flag);
    if (queue._first !== undefined && !isInsideTrigger) drain(queue);
  } finally {
    queue._promised = isInsideTrigger;
  }
  throwUnhandled(scope);
}
