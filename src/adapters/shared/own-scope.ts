// A scope for one component. A render may be thrown away or be on a server, where nothing would
// dispose it. So its parent takes hold of it only at the mount, or once it has something to end.
import { untrack, type Session } from "gargoyle-flags";
import { checkString, remove, scopeOf, type Scope } from "../../internal/index.js";

export interface OwnScope {
  scope: Session;
  /** Makes the scope end with its parent. Calling it again is harmless. */
  attach(this: void): void;
}

/** The methods that give a scope something to end. */
const STARTERS = ["on", "observe", "onDispose", "scope"] as const;

interface LooseScope extends Scope {
  /** Its `scope` method as it was, for a child that is as loose as itself. */
  _looseScope?: Scope["scope"];
  /** The number in the last id that was made up for a component's scope. */
  _lastOwnId?: number;
}

function findId(parent: LooseScope, name: string, frameworkId: string | undefined): string {
  let id = frameworkId && `${name}-${frameworkId.replace(/[^\w-]/g, "")}`;
  while (!id || parent._children.has(parent.ns(id))) {
    id = `${name}-${(parent._lastOwnId = (parent._lastOwnId ?? 0) + 1)}`;
  }
  return id;
}

/** `frameworkId` is one that is the same on the server and in the browser, if there is such. */
export function createOwnScope(session: Session, name = "scope", frameworkId?: string): OwnScope {
  checkString(name, "name");
  const parent: LooseScope = scopeOf(session);
  const id = findId(parent, name, frameworkId);
  const scope = untrack(() => (parent._looseScope ?? parent.scope)(id)) as LooseScope;
  const { onDispose, dispose } = scope;
  let isAttached = scope.disposed;

  function attach(): void {
    if (isAttached || scope.disposed) return;
    isAttached = true;
    // Not under its path, which the same component has in each request of a server.
    const children = parent._children as Map<unknown, Scope>;
    children.set(scope, scope);
    onDispose(() => children.delete(scope));
    onDispose(parent.onDispose(dispose));
  }

  if (!isAttached) {
    const membership = parent._last!;
    remove(parent, membership);
    // Marks it as stopped, so that nothing removes it a second time.
    membership._body = undefined;
    parent._children.delete(scope.path);
  }
  scope._looseScope = scope.scope;
  for (const method of STARTERS) {
    const start = scope[method] as (...args: unknown[]) => never;
    scope[method] = (...args: unknown[]) => (attach(), start(...args));
  }
  return { scope, attach };
}
