// State that is defined once, and made for each session.
import { context, untrack } from "../core/context.js";
import { getSession } from "../core/current.js";
import { checkFunction, checkString, createError } from "../core/errors.js";
import { scopeOf } from "../core/identity.js";
import type { Scope, StoreRecord } from "../core/records.js";
import { endScope } from "../core/scopes.js";
import { createStandIn } from "../core/session.js";
import type { NewSession, RegisteredName, Session, Store } from "../core/types.js";

type Stores = Map<string, StoreRecord>;

interface Definition {
  id: string;
  setup: (session: NewSession<object>) => unknown;
  definedAt: number;
}

function storesOf(root: Scope): Stores {
  if (!root._stores) {
    root._stores = new Map();
    // The stores of 0.2.0 add to this map directly, so it must not be the shared empty map, `NONE`.
    root._children = new Map(root._children);
  }
  return root._stores;
}

function isStarting(store: StoreRecord): boolean {
  return store._end === undefined;
}

function createLoopError(stores: Stores, id: string): Error {
  const starting = [...stores].filter(([, store]) => isStarting(store)).map(([each]) => each);
  const cycle = [...starting, id].join(" → ");
  const remedy = "Move what these stores need from each other into a store of its own.";
  return createError("LOOP", `Loop: ${cycle}. ${remedy}`);
}

/** Ends the store's old definition, if it has one, and runs the new `setup`. */
function start(root: Scope, stores: Stores, { id, setup, definedAt }: Definition): unknown {
  context._beforeEffect?.();
  const scope = createStandIn(root);
  const end = (): void => endScope(scope);
  const old = stores.get(id);
  // While the old one ends, a clean-up that uses the store still gets that one.
  const store: StoreRecord = { ...old, _scope: scope, _definedAt: definedAt };
  stores.set(id, store);
  if (old) root._replacedStores = (root._replacedStores ?? 0) + 1;
  try {
    old?._end?.();
    store._end = undefined;
    store._value = untrack(() => scope.run(() => setup(scope)));
  } catch (error) {
    try {
      end();
    } finally {
      stores.delete(id);
    }
    throw error;
  }
  store._end = end;
  // The root ends the newest first. Added after `setup`, this store ends before those that `setup` used.
  const leaveRoot = root.onDispose(end);
  scope.onDispose(leaveRoot);
  return store._value;
}

/**
 * Defines a store, and returns the function that gets it. The first call for a session runs
 * `setup`. Defining an id again is a hot reload: the new definition replaces the old at first use.
 *
 * @example
 * const cartStore = defineStore("cart", (session) => {
 *   const { trigger } = session.init("cart");
 *   const items: string[] = [];
 *   function add(item: string) {
 *     items.push(item);
 *     trigger("cart");
 *   }
 *   return { items, add };
 * });
 */
export function defineStore<Value>(
  id: string,
  setup: (
    session: NewSession<
      Record<string, unknown>,
      string extends RegisteredName ? never : RegisteredName
    >,
  ) => Value,
): Store<Value> {
  checkString(id, "id");
  checkFunction(setup, "setup");
  context._version++;
  const definition = { id, setup, definedAt: context._version } as Definition;

  return (given?: Session) => {
    const isSessionGiven = given !== undefined;
    const root = scopeOf(isSessionGiven ? given : getSession())._root;
    context._onStoreUse?.(id, root, isSessionGiven);
    const stores = storesOf(root);
    const store = stores.get(id);
    if (store && isStarting(store)) throw createLoopError(stores, id);
    const isUpToDate = store !== undefined && store._definedAt >= definition.definedAt;
    return (isUpToDate ? store._value : start(root, stores, definition)) as Value;
  };
}
