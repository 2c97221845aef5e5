import { createSession } from "gargoyle-flags";
import type { RegisteredName, Session, Snapshot, Store } from "gargoyle-flags";
import { getContext, onDestroy, setContext } from "svelte";
import type { Readable } from "svelte/store";
import { attach } from "../../internal/index.js";
import { createComponentScope } from "../shared/component-scope.js";
import { SNAPSHOT, WATCH } from "../shared/kinds.js";
import { getStore, noteProvider, ownerOf, refuseIfLost, sessionOf } from "../shared/session.js";
import type { CurrentSession, Provided } from "../shared/session.js";
import type { ReadArguments, SnapshotArguments, WatchArguments } from "../shared/view.js";
import { createViewStore } from "./view.js";

const SESSION = /* @__PURE__ */ Symbol.for("gargoyle-flags");

/** Makes a session for this component and those below it, which ends with it. Returns the session. */
export function provideSession(): CurrentSession;
/** Gives `session` to this component and those below it, and returns it. */
export function provideSession<Given extends Session>(session: Given): Given;
export function provideSession(given?: Session): Session {
  const session = given ?? createSession();
  if (!given) onDestroy(session.dispose);
  noteProvider(session);
  return setContext(SESSION, session);
}

function findProvided(): Provided {
  try {
    return getContext<Session | undefined>(SESSION) ?? "no provider";
  } catch {
    // Svelte throws outside a component, and has no way to ask first.
    return "no component";
  }
}

/** Returns the provided session, else `getSession()`. */
export function useSession(): CurrentSession {
  return sessionOf(findProvided());
}

/** Returns the provided session's `store`. */
export function useStore<Value>(store: Store<Value>): Value {
  return getStore(store, refuseIfLost(findProvided()));
}

/** Returns a child of the provided session, which lasts as long as the component. */
export function useScope(name?: string): CurrentSession {
  const scope = createComponentScope(ownerOf(findProvided()), name);
  // Svelte destroys its components on a server too.
  onDestroy(scope.dispose);
  attach(scope);
  return scope as CurrentSession;
}

/**
 * Returns a store of a shallow copy of what `read` returns. It updates when what `read` watched
 * fires and, in Svelte 5, when a prop or state that it used changes.
 *
 * @example
 * const total = watchStore(cart.total);
 */
export function watchStore<Value>(...args: ReadArguments<Value>): Readable<Value>;
/**
 * Returns a store that updates when `flags` fire. It holds a shallow copy of what `read` returns,
 * or the count.
 *
 * @example
 * const rows = watchStore("rows", () => store.rows);
 */
export function watchStore<Value = number, Name extends string = RegisteredName>(
  ...args: WatchArguments<Value, Name>
): Readable<NoInfer<Value>>;
export function watchStore(...args: unknown[]): Readable<unknown> {
  return createViewStore("watchStore", WATCH, args, findProvided);
}

/**
 * Returns a store of a snapshot of what `read` returns. It updates when what `read` watched fires, and only if the
 * contents have changed.
 *
 * @example
 * const total = snapshotStore(cart.total);
 */
export function snapshotStore<Value>(...args: ReadArguments<Value>): Readable<Snapshot<Value>>;
/**
 * Returns a store of a snapshot of what `read` returns. It updates when `flags` fire, and only if the contents
 * have changed.
 *
 * @example
 * const rows = snapshotStore("rows", () => store.rows);
 */
export function snapshotStore<Value, Name extends string = RegisteredName>(
  ...args: SnapshotArguments<Value, Name>
): Readable<Snapshot<Value>>;
export function snapshotStore(...args: unknown[]): Readable<unknown> {
  return createViewStore("snapshotStore", SNAPSHOT, args, findProvided);
}
