// State that is defined once, and made for each session.
import { context, untrack } from "../core/context.js";
import { getSession } from "../core/current.js";
import { check, checkFunction, checkString, createError } from "../core/errors.js";
import type { Scope, StoreRecord } from "../core/nodes.js";
import { SessionScope } from "../core/session.js";
import type { NewSession, Session, Store } from "../core/types.js";

/**
 * Defines a store, and returns the function that gets it. The first call for a session runs
 * `setup`. Defining an id again is a hot reload: the new definition replaces the old at first use.
 *
 * @example
 * const cartStore = defineStore("cart", (session) => {
 *   const { trigger } = session.init("cart");
 *   const items: string[] = [];
 *   return { items, add: (item: string) => (items.push(item), trigger("cart")) };
 * });
 */
export function defineStore<Value>(
  id: string,
  setup: (session: NewSession) => Value,
): Store<Value> {
  checkString(id, "id");
  checkFunction(setup, "setup");
  const definedAt = ++context._version;

  return (session: Session = getSession()) => {
    const root = (session as Scope | null)?._root;
    check(root, "session", "a session");
    // A map of its own, so that the stores' scopes can share it.
    if (!root._stores) root._children = new Map(root._children);
    const stores = (root._stores ??= new Map<string, StoreRecord>());
    const old = stores.get(id);
    if (old && !old._end) {
      const starting = [...stores.keys()].filter((each) => !stores.get(each)!._end);
      throw createError("LOOP", `Loop: ${starting.join(" → ")} → ${id}. Break the cycle`);
    }
    if (old && old._definedAt >= definedAt) return old._value as Value;

    // It acts as the root, but can end by itself, as it must at a hot reload.
    const scope: Scope = new SessionScope(root, "", root);
    const end = scope.dispose;
    scope.disposed = root.disposed;
    scope._children = root._children;
    scope.dispose = root.dispose;
    scope.init = (...flags) => (root.init(...flags), scope);

    // While the old one ends, a clean-up that uses the store still gets that one.
    const store: StoreRecord = { ...old, _scope: scope, _definedAt: definedAt };
    stores.set(id, store);
    try {
      store._end = void store._end?.();
      store._value = untrack(() => scope.run(() => setup(scope as Session as NewSession)));
    } catch (error) {
      try {
        end();
      } finally {
        stores.delete(id);
      }
      throw error;
    }
    // Only now, so that it ends before the stores that it uses.
    scope.onDispose(root.onDispose((store._end = end)));
    return store._value as Value;
  };
}
