// From a call of `trigger` to stale derived values and waiting watchers.
import { context } from "./context.js";
import { emit, isHeard, report, throwUnhandled } from "./events.js";
import { maybeAbandoned, release } from "./links.js";
import { findLoop } from "./loops.js";
import type { Cause, Flag, Link, Scope } from "./nodes.js";
import { drain, wake } from "./queue.js";

/** Where to go on after a derived value's subscribers. Recursion would overflow on deep chains. */
const resumeAt: Link[] = [];

/** Marks all that depends on `flag` as stale, and wakes its watchers if there is a cause. */
function notify(flag: Flag, cause: Cause | undefined): void {
  for (let link = flag._first; (link ??= resumeAt.pop());) {
    const { _subscriber: subscriber, _confirmed: confirmed } = link;
    link = link._next;
    if (!confirmed) continue;
    if (subscriber._staleSince === undefined) {
      if (cause) wake(subscriber, cause);
      continue;
    }
    if (!subscriber._first) maybeAbandoned.push(subscriber);
    if (subscriber._staleSince !== context._epoch) {
      subscriber._staleSince = context._epoch;
      if (link) resumeAt.push(link);
      link = subscriber._first;
    }
  }
  release();
}

function fire(scope: Scope, flag: Flag): void {
  const parent = context._cause;
  const cause: Cause = { _flag: flag, _parent: parent };
  const loop = parent && findLoop(flag, parent);
  flag._count++;
  if (loop) {
    // Nobody is woken, so the next trigger must look past what goes stale here.
    notify(flag, undefined);
    context._epoch++;
  } else if (flag._notifiedAt !== context._version) {
    flag._notifiedAt = context._version;
    notify(flag, cause);
  }
  if (isHeard(scope._root, "trigger")) {
    context._cause = cause;
    emit(scope, "trigger", {
      flag: flag._name,
      count: flag._count,
      scope: scope.path,
      by: context._watcher?._name,
    });
    context._cause = parent;
  }
  if (loop) report(scope, loop, context._watcher);
}

export function trigger(scope: Scope, flags: Flag[]): void {
  const root = scope._root;
  const nested = root._triggering;
  root._triggering = true;
  try {
    for (const flag of flags) if (!flag._scope.disposed) fire(scope, flag);
    if (!nested && root._syncQueue._first) drain(root._syncQueue);
  } finally {
    root._triggering = nested;
  }
  throwUnhandled(root);
}
