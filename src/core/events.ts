// Telling the outside what happened, without losing an error on the way.
import { context, isNested, untrack } from "./context.js";
import type { Cause, Root, Scope, Watcher } from "./nodes.js";
import type { SessionEvents } from "./types.js";

function hasHandler(root: Root, type: keyof SessionEvents | "*"): unknown {
  return root.events.all.get(type)?.length;
}

/** Ask before building an event. */
export function isHeard(root: Root, type: keyof SessionEvents): unknown {
  return root.events.all.size && (hasHandler(root, type) || hasHandler(root, "*"));
}

export function emit<Type extends keyof SessionEvents>(
  scope: Scope,
  type: Type,
  event: SessionEvents[Type],
): void {
  try {
    untrack(() => scope.events.emit(type, event));
  } catch (error) {
    if (type === "error") hold(scope._root, error);
    else report(scope, error);
  }
}

/** Hands an error to the handlers, or holds it for `throwUnhandled`. */
export function report(
  scope: Scope,
  error: unknown,
  watcher?: Watcher,
  cause: Cause | undefined = context._cause,
): void {
  const root = scope._root;
  if (!hasHandler(root, "error")) hold(root, error);
  if (isHeard(root, "error")) {
    emit(scope, "error", {
      error,
      watcher: watcher?._name,
      flag: cause?._flag._name,
      scope: scope.path,
    });
  }
}

/** The call in progress throws it when done. If that would harm a watcher, a microtask does. */
function hold(root: Root, error: unknown): void {
  root._unhandled.push(error);
  queueMicrotask(() => throwUnhandled(root));
}

export function throwUnhandled(root: Root): void {
  if (!root._unhandled.length || isNested()) return;
  const errors = root._unhandled.splice(0);
  throw errors.length > 1 ? new AggregateError(errors, "Several watchers failed") : errors[0];
}

/** Counts `promise` as work in flight. A rejection that no handler takes stays unhandled. */
export function follow(watcher: Watcher, promise: unknown): void {
  const scope = watcher._scope;
  const root = scope._root;
  const cause = context._cause;
  const followed: Promise<unknown> = Promise.resolve(promise)
    .catch((error: unknown) => {
      report(scope, error, watcher, cause);
      throwUnhandled(root);
    })
    .finally(() => root._pending.delete(followed));
  root._pending.add(followed);
}
