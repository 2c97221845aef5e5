// The tree of scopes: who holds whom, and how each ends. Besides a root and a plain child, there are:
// - A loose scope, which its parent does not hold yet. One that is dropped leaves nothing behind.
// - A stand-in, which acts as the root but can end alone.
// The parent of either may be a session of an earlier release.
import { context } from "./context.js";
import { checkObject, checkString, createError } from "./errors.js";
import { throwUnhandled } from "./events.js";
import { release } from "./links.js";
import type { Scope, Watcher } from "./records.js";
import type { Listener, ScopeOptions } from "./types.js";
import { createWatcher, stopWatcher } from "./watchers.js";

export function isStandIn(scope: Scope): boolean {
  return scope.path === "" && scope._parent !== undefined;
}

/** The scope under which the children of `parent` are listed. */
function listerOf(parent: Scope): Scope {
  return isStandIn(parent) ? parent._root : parent;
}

/** A callback is a watcher of nothing with only a clean-up, so one list orders all that ends. */
export function addCallback(scope: Scope, fn: Listener): Watcher {
  const callback = createWatcher(scope, fn);
  callback._cleanUp = fn;
  if (scope.disposed) stopWatcher(callback);
  return callback;
}

/** Makes `child` end with `parent`. Returns the callback by which it does. */
export function addChild(parent: Scope, key: string | Scope, child: Scope): Watcher {
  const lister = listerOf(parent);
  // An empty list may be the `NONE` of any release, except on a root with stores.
  if (lister._children.size === 0 && !lister._stores) lister._children = new Map();
  lister._children.set(key, child);
  child._membership = addCallback(parent, child.dispose);
  return child._membership;
}

/** Has the parent of a loose scope take hold of it. Any other scope is left as it is. */
export function attach(scope: Scope): void {
  const parent = scope._parent;
  if (scope._isLoose !== true || !parent || scope.disposed) return;
  scope._isLoose = false;
  attach(parent);
  // Not under its path, which the same component has in each request of a server.
  const membership = addChild(parent, scope, scope);
  membership._owner = parent._membership;
}

/** Returns the path for a new child of `parent`, which no live sibling has. */
export function claimPath(parent: Scope, id: string | undefined, options: ScopeOptions): string {
  const siblingOf = (name: string): Scope | undefined =>
    listerOf(parent)._children.get(parent.ns(name));
  context._beforeEffect?.();
  checkObject(options, "options");
  if (id === undefined && !options.replace) {
    do {
      parent._lastId++;
      id = `s${parent._lastId}`;
    } while (siblingOf(id));
  }
  checkString(id, "id");
  if (options.replace) siblingOf(id)?.dispose();
  if (siblingOf(id)) {
    throw createError(
      "DUPLICATE_SCOPE",
      `A scope named "${id}" already exists here. Dispose it first, choose another id, or pass { replace: true }.`,
    );
  }
  return parent.ns(id);
}

function leaveParent(scope: Scope, parent: Scope): void {
  const siblings = listerOf(parent)._children;
  if (siblings.get(scope.path) === scope) siblings.delete(scope.path);
  else siblings.delete(scope);
}

/** Ends `scope` and all that it started. For a stand-in, that leaves the root alone. */
export function endScope(scope: Scope): void {
  context._beforeEffect?.();
  if (scope._parent) leaveParent(scope, scope._parent);
  scope.disposed = true;
  for (const reference of scope._derivedValues ?? []) {
    const derived = reference.deref();
    if (derived) release(derived);
  }
  while (scope._last) stopWatcher(scope._last);
  if (scope._membership) stopWatcher(scope._membership);
  throwUnhandled(scope);
}
