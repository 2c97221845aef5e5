import {
  createSession,
  type RegisteredName,
  type Session,
  type Snapshot,
  type Stop,
  type Store,
} from "gargoyle-flags";
import { getContext, onDestroy, setContext, tick } from "svelte";
import * as stores from "svelte/store";
import { attach, report, valueOf, type Query, type Reading, type View } from "../internal/index.js";
import { createOwnScope } from "./shared/own-scope.js";
import { checkRead, takeSnapshot, type SnapshotArguments } from "./shared/comparing.js";
import { getStore, noteProvider, ownerOf, sessionOf } from "./shared/session.js";
import type { CurrentSession, Provided } from "./shared/session.js";
import { checkFlags, hide, show, stackIfDiagnosed, takeCopy, toQuery } from "./shared/view.js";
import type { ReadArguments, Take, WatchArguments } from "./shared/view.js";

const SESSION = /* @__PURE__ */ Symbol.for("gargoyle-flags");

/** Makes a session for this component and those below it, which ends with it. Returns the session. */
export function provideSession(): CurrentSession;
/** Gives `session` to this component and those below it, and returns it. */
export function provideSession<Provided extends Session>(session: Provided): Provided;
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
  return getStore(store, findProvided());
}

/** Returns a child of the provided session, which lasts as long as the component. */
export function useScope(name?: string): CurrentSession {
  const scope = createOwnScope(ownerOf(findProvided()), name);
  // Svelte destroys its components on a server too.
  onDestroy(scope.dispose);
  attach(scope);
  return scope as CurrentSession;
}

/** Looked up at run time, as an import of what Svelte 4 lacks would break its builds. */
const runes = /* @__PURE__ */ Object(stores) as typeof stores;

/**
 * Calls `read` now, and again when a prop or state that it used changes, which also calls
 * `onChange`. Where there are no effects, as on a server or in Svelte 4, it only does the first.
 */
function followState(
  read: () => Reading,
  onChange: (reading: Reading) => void,
): { first: Reading; stop: Stop } {
  if (!runes.toStore) return { first: read(), stop() {} };
  // `toStore` also calls its getter outside its effect. Only inside does a store stay subscribed.
  let isInEffect = false;
  const probe = runes.fromStore(
    runes.readable(undefined, () => {
      isInEffect = true;
      return () => {
        isInEffect = false;
      };
    }),
  );
  let newest: Reading | undefined;
  const runs = runes.toStore(() => {
    void probe.current;
    if (isInEffect) newest = read();
    return {};
  });
  let hasStarted = false;
  const stop = runs.subscribe(() => {
    if (hasStarted && newest) onChange(newest);
  });
  hasStarted = true;
  return { first: newest ?? read(), stop };
}

/** A throw would jam the one queue that all stores share, and the view may be about to go. */
async function reportIfItStays(view: View, reading: Reading): Promise<void> {
  await tick();
  if (view._stop && view._shown === reading) report(reading._query.session, reading._value);
}

type Origin = Pick<View, "_name" | "_component">;

function subscribe(origin: Origin, take: Take, query: Query, run: (value: unknown) => void): Stop {
  // Not sync, because each call reads.
  const view: View = { ...origin, _sync: false, _notify: () => deliver(readAnew()) };
  let stopFollowing: Stop | undefined;

  function readAnew(): Reading {
    stopFollowing?.();
    const { first, stop } = followState(() => take(view, query), deliver);
    stopFollowing = stop;
    return first;
  }

  function deliver(reading: Reading): void {
    const isNew = reading !== view._shown;
    show(view, reading);
    if (reading._failed) void reportIfItStays(view, reading);
    else if (isNew) run(reading._value);
  }

  function stop(): void {
    stopFollowing?.();
    hide(view);
  }

  const first = readAnew();
  // A throw at the start leaves the caller nothing to unsubscribe with.
  if (first._failed) stop();
  valueOf(first);
  deliver(first);
  return stop;
}

function createStore(name: string, take: Take, args: unknown[]): stores.Readable<unknown> {
  const query = checkFlags(toQuery(args, findProvided));
  const origin = { _name: name, _component: stackIfDiagnosed() };
  return { subscribe: (run) => subscribe(origin, take, query, run) };
}

/**
 * Returns a store of a shallow copy of what `read` returns. It updates when what `read` watched
 * fires and, in Svelte 5, when a prop or state that it used changes.
 *
 * @example
 * const total = watchStore(cart.total);
 */
export function watchStore<Value>(...args: ReadArguments<Value>): stores.Readable<Value>;
/**
 * Returns a store that updates when `flags` fire. It holds a shallow copy of what `read` returns,
 * or the count.
 *
 * @example
 * const rows = watchStore("rows", () => store.rows);
 */
export function watchStore<Value = number, Name extends string = RegisteredName>(
  ...args: WatchArguments<Value, Name>
): stores.Readable<NoInfer<Value>>;
export function watchStore(...args: unknown[]): stores.Readable<unknown> {
  return createStore("watchStore", takeCopy, args);
}

/**
 * Returns a store of a snapshot of what `read` returns. It updates when what `read` watched fires, and only if the
 * contents have changed.
 *
 * @example
 * const total = snapshotStore(cart.total);
 */
export function snapshotStore<Value>(
  ...args: ReadArguments<Value>
): stores.Readable<Snapshot<Value>>;
/**
 * Returns a store of a snapshot of what `read` returns. It updates when `flags` fire, and only if the contents
 * have changed.
 *
 * @example
 * const rows = snapshotStore("rows", () => store.rows);
 */
export function snapshotStore<Value, Name extends string = RegisteredName>(
  ...args: SnapshotArguments<Value, Name>
): stores.Readable<Snapshot<Value>>;
export function snapshotStore(...args: unknown[]): stores.Readable<unknown> {
  return createStore("snapshotStore", takeSnapshot, checkRead(args));
}
