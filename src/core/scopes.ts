// The tree of scopes: who holds whom, and how each ends. `Scope` in records.ts defines "loose", "stand-in"
// and "membership". The parent of a loose scope or a stand-in may be a session of an earlier release.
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

/** The "lister" is the scope whose `_children` has the children of `parent`. A stand-in uses the root's. */
function listerOf(parent: Scope): Scope {
  return isStandIn(parent) ? parent._root : parent;
}

/** Calls `fn` when `scope` ends. It is a watcher's clean-up, so that one list orders all that ends. */
export function addCallback(scope: Scope, fn: Listener): Watcher {
  const callback = createWatcher(scope, fn);
  callback._cleanUp = fn;
  if (scope.disposed) stopWatcher(callback);
  return callback;
}

/** Makes `child` end with `parent`. Returns the callback by which it does. */
export function addChild(parent: Scope, key: string | Scope, child: Scope): Watcher {
  const lister = listerOf(parent);
  // An empty map may be the shared `NONE`. Each copy of the package has its own, so the size is the test.
  // A root with stores already has its own map, and must keep it: the stores of 0.2.0 hold that very map.
  if (lister._children.size === 0 && !lister._stores) lister._children = new Map();
  lister._children.set(key, child);
  child._membership = addCallback(parent, child.dispose);
  return child._membership;
}

/** Makes a loose scope a child that ends with its parent. Any other scope is left as it is. */
export function attach(scope: Scope): void {
  const parent = scope._parent;
  if (scope._isLoose !== true || !parent || scope.disposed) return;
  scope._isLoose = false;
  attach(parent);
  // The key is the scope itself. On a server, a component has the same path in every request.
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
