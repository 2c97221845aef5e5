// Decides which session a hook gets, for every adapter.
import { getSession, type Session, type Store } from "gargoyle-flags";
import { checkFunction, context, createError, scopeOf } from "../../internal/index.js";
import type { Context, Scope } from "../../internal/index.js";

/** The type of `getSession()`, which `Register` decides. */
export type CurrentSession = ReturnType<typeof getSession>;

/** What an adapter finds when it asks its framework for the nearest provider's session. */
export type Provided = Session | "no provider" | "no component";

/** The sessions of one hook. They differ only where neither a provider nor the caller gives one. */
export interface Binding {
  /** Where the hook finds its flags. It is current while the user's code runs. */
  session: Scope;
  /** Whose end stops the hook's listener. */
  owner: Scope;
}

/**
 * Returns the key under which providers store their session, such as a React context. All copies of
 * the package get the same one for the same `framework`, so each sees the others' providers.
 */
export function shareKey<Key>(framework: object, create: () => Key): Key {
  context._providerKeys ??= new WeakMap();
  if (!context._providerKeys.has(framework)) context._providerKeys.set(framework, create());
  return context._providerKeys.get(framework) as Key;
}

export function sessionOf(provided: Provided): CurrentSession {
  return (typeof provided === "string" ? getSession() : provided) as CurrentSession;
}

/**
 * With no provider, a component may happen to render inside the watcher of some scope, such as a
 * dialog's. It finds its flags there, but it must not end with that scope.
 */
export function ownerOf(provided: Provided): Scope {
  const session = scopeOf(sessionOf(provided));
  return provided === "no provider" ? session._root : session;
}

/** A session that the caller has `given` comes first, and the framework is then not asked. */
export function bind(given: unknown, findProvided: () => Provided): Binding {
  const provided = given == null ? findProvided() : scopeOf(given);
  return { session: scopeOf(sessionOf(provided)), owner: ownerOf(provided) };
}

/** Whether the current session is the default one, and neither a test nor `withSession` chose it. */
function isDefaultByAccident(): boolean {
  const current = scopeOf(getSession());
  const isChosen = current._isForTest === true || context._carried?.() === current;
  return current === context._defaultSession && !isChosen;
}

/** For the frameworks that let a hook be called outside a component. The others throw by themselves. */
export function refuseIfLost(provided: Provided): Provided {
  const isServerWithProviders = context._onStoreUse !== undefined;
  if (provided !== "no component" || !isServerWithProviders || !isDefaultByAccident())
    return provided;
  throw createError(
    "INVALID_ARGUMENT",
    "useStore has lost its component, as it does after an await, and would give the store that all users of this server share. Call it before the first await, or call the store with a session.",
  );
}

export function getStore<Value>(store: Store<Value>, provided: Provided): Value {
  checkFunction(store, "store");
  // With no argument, so that a server can tell that nobody chose the session.
  return typeof provided === "string" ? store() : store(provided);
}

function createLeakWarning(): NonNullable<Context["_onStoreUse"]> {
  const providedIds = new Set<string>();
  const warnedIds = new Set<string>();
  return (id, root, isSessionGiven) => {
    if (root._isProvided) providedIds.add(id);
    if (isSessionGiven || !providedIds.has(id) || warnedIds.has(id)) return;
    if (!isDefaultByAccident()) return;
    warnedIds.add(id);
    console.warn(
      `gargoyle-flags: the store ${JSON.stringify(id)} was taken from the default session, which all users of this server share. Take it with useStore below a provider. If it is meant to be shared, pass it getSession().`,
    );
  };
}

/** Every provider calls this. On a server, it starts the watch for stores that leak between users. */
export function noteProvider(session: Session): void {
  if (typeof document !== "undefined") return;
  const root = scopeOf(session)._root;
  if (root === context._defaultSession) return;
  root._isProvided = true;
  context._onStoreUse ??= createLeakWarning();
  for (const id of root._stores?.keys() ?? []) context._onStoreUse(id, root, true);
}
