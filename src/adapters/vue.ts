import { createSession } from "gargoyle-flags";
import type { RegisteredName, Session, Snapshot, Store } from "gargoyle-flags";
// As a namespace, so that a bundle names only the parts that it uses.
import * as vue from "vue";
import type { App, ComponentInternalInstance, EffectScope, Ref } from "vue";
import { attach, isStale, valueOf } from "../internal/index.js";
import { subscribeListener, toTarget, withName } from "./shared/component-listener.js";
import type { OnArguments } from "./shared/component-listener.js";
import { createComponentScope } from "./shared/component-scope.js";
import { SNAPSHOT, WATCH } from "./shared/kinds.js";
import {
  bind,
  getStore,
  noteProvider,
  ownerOf,
  refuseIfLost,
  sessionOf,
} from "./shared/session.js";
import type { CurrentSession, Provided } from "./shared/session.js";
import { checkFlags, commit, readOrKeep, toQuery, unsubscribe } from "./shared/view.js";
import type { ReadArguments, SnapshotArguments, WatchArguments } from "./shared/view.js";
import type { AdapterView, ViewKind } from "./shared/view.js";

/** With the fields that Vue's types leave out. */
type Instance =
  (ComponentInternalInstance & { scope?: EffectScope; ids?: [string, number] }) | null;

const SESSION = /* @__PURE__ */ Symbol.for("gargoyle-flags");

/** Disposes `session` with `app`, or else with the component. */
function disposeAtEnd(session: Session, app: App | undefined): void {
  // An app can tell of its unmount since Vue 3.5.
  if (app) app.onUnmount?.(session.dispose);
  // Of all that a component starts, a server ends only a sync watcher, after its render.
  else vue.watchSyncEffect((onCleanUp) => onCleanUp(session.dispose));
}

/**
 * Makes a session for the components below this one, or else for the whole of `app`, and disposes
 * it at their end. Returns it, for this component's own use.
 */
export function provideSession(session?: undefined, app?: App): CurrentSession;
/**
 * Gives `session` to the components below this one, or else to the whole of `app`, with its Pinia
 * stores. Returns the session, for this component's own use.
 */
export function provideSession<Given extends Session>(session: Given, app?: App): Given;
export function provideSession(given?: Session, app?: App): Session {
  const session = given ?? createSession();
  if (!given) disposeAtEnd(session, app);
  noteProvider(session);
  if (app) app.provide(SESSION, session);
  else vue.provide(SESSION, session);
  return session;
}

function injected<Value>(key: symbol): Value | null {
  return vue.hasInjectionContext() ? vue.inject<Value | null>(key, null) : null;
}

function isOnServer(): boolean {
  if (injected(vue.ssrContextKey) !== null) return true;
  // Only the render provides that key. A router guard or a plugin runs earlier, in the app's context.
  const isInAppContext = vue.hasInjectionContext() && vue.getCurrentInstance() === null;
  if (!isInAppContext || typeof document !== "undefined") return false;
  return ownerOf(findProvided())._root._isForTest !== true;
}

function findProvided(): Provided {
  if (!vue.hasInjectionContext()) return "no component";
  return injected<Session>(SESSION) ?? "no provider";
}

/** Returns the provided session, else `getSession()`. */
export function useSession(): CurrentSession {
  return sessionOf(findProvided());
}

/** Returns the provided session's `store`. */
export function useStore<Value>(store: Store<Value>): Value {
  return getStore(store, refuseIfLost(findProvided()));
}

/**
 * Calls `start` at the mount, which a server never reaches. An effect scope that is not the
 * component's, such as a Pinia store's, starts at once: that component may never mount.
 */
function onStart(start: () => void): void {
  const instance: Instance = vue.getCurrentInstance();
  const isInSetup = instance?.isMounted === false && instance.scope === vue.getCurrentScope();
  if (isInSetup) vue.onMounted(start);
  else if (!isOnServer()) start();
}

/** Whether it is in a `KeepAlive` that shows something else. */
function isDeactivated(instance: Instance): boolean {
  return instance !== null && (instance.isDeactivated || isDeactivated(instance.parent));
}

function useView(name: string, kind: ViewKind, args: unknown[]): Readonly<Ref<unknown>> {
  const query = checkFlags(toQuery(kind, args, findProvided));
  const instance = vue.getCurrentInstance();
  const triggers = vue.shallowRef();
  let wasNotified = false;
  const view: AdapterView = {
    _name: name,
    _kind: kind,
    _component: instance?.type,
    _sync: true,
    _notify() {
      wasNotified = true;
      vue.triggerRef(triggers);
    },
    _isUpdating() {
      if (isDeactivated(instance)) return true;
      void reading.value;
      return false;
    },
  };
  // It subscribes at its first use and not at the mount, since an async setup may be waiting for it.
  let maySubscribe = !isOnServer();
  vue.onScopeDispose(() => {
    maySubscribe = false;
    unsubscribe(view);
  });
  // It holds the reading and not its value, so that Vue also updates for the same class instance.
  const reading = vue.computed(() => {
    void triggers.value;
    const newest = readOrKeep(view, query, view._last);
    if (maySubscribe) commit(view, newest);
    return newest;
  });

  // The server's count differs from the browser's, so both start from 0.
  const isHydrating = Boolean(instance?.vnode.el);
  const showsZero = vue.shallowRef(!query.read && (isHydrating || !maySubscribe));
  onStart(() => {
    showsZero.value = false;
    // Vue ignores a change that a component's first render makes to what it has read.
    if (wasNotified) vue.triggerRef(showsZero);
  });

  function getValue(): unknown {
    // On a server it has no listener, so it looks for triggers when it is read.
    if (!maySubscribe && view._last && isStale(view._last)) view._notify();
    return showsZero.value ? 0 : valueOf(reading.value);
  }
  // Pinia takes a ref with no `effect` for state, and writes to it when it hydrates.
  return Object.assign(vue.toRef(getValue), { effect: reading.effect });
}

/**
 * Returns a read-only ref to a shallow copy of what `read` returns. It updates when what `read`
 * watched fires, and when a prop or ref that it used changes.
 *
 * @example
 * const total = useWatch(cart.total);
 */
export function useWatch<Value>(...args: ReadArguments<Value>): Readonly<Ref<Value>>;
/**
 * Returns a read-only ref that updates when `flags` fire. It holds a shallow copy of what `read`
 * returns, or the count.
 *
 * @example
 * const rows = useWatch("rows", () => store.rows);
 */
export function useWatch<Value = number, Name extends string = RegisteredName>(
  ...args: WatchArguments<Value, Name>
): Readonly<Ref<NoInfer<Value>>>;
export function useWatch(...args: unknown[]): Readonly<Ref<unknown>> {
  return useView("useWatch", WATCH, args);
}

/**
 * Returns a read-only ref to a snapshot of what `read` returns. It updates when what `read` watched fires, and only if the
 * contents have changed.
 *
 * @example
 * const total = useSnapshot(cart.total);
 */
export function useSnapshot<Value>(...args: ReadArguments<Value>): Readonly<Ref<Snapshot<Value>>>;
/**
 * Returns a read-only ref to a snapshot of what `read` returns. It updates when `flags` fire, and only if the contents
 * have changed.
 *
 * @example
 * const rows = useSnapshot("rows", () => store.rows);
 */
export function useSnapshot<Value, Name extends string = RegisteredName>(
  ...args: SnapshotArguments<Value, Name>
): Readonly<Ref<Snapshot<Value>>>;
export function useSnapshot(...args: unknown[]): Readonly<Ref<unknown>> {
  return useView("useSnapshot", SNAPSHOT, args);
}

/** Calls `listener` after each trigger, while the component is mounted. */
export function useOn<Name extends string = RegisteredName>(
  ...[flags, listener, options]: OnArguments<Name>
): void {
  const target = toTarget(bind(options?.session, findProvided), flags);
  const namedOptions = withName(listener, options);
  let stop: (() => void) | undefined;
  onStart(() => {
    stop = subscribeListener({ heardCounts: target.counts }, target, listener, namedOptions);
  });
  vue.onScopeDispose(() => stop?.());
}

/** Counts as `useId` does. To import that would break the build of an app before Vue 3.5. */
function nextId(): string | undefined {
  const instance: Instance = vue.getCurrentInstance();
  if (!instance?.ids) return undefined;
  const { idPrefix } = instance.appContext.config;
  const [boundary, count] = instance.ids;
  instance.ids[1] = count + 1;
  return `${idPrefix ? `${idPrefix}-` : "v"}${boundary}${count}`;
}

/** Returns a child of the provided session, which lasts as long as the component. */
export function useScope(name?: string): CurrentSession {
  const scope = createComponentScope(ownerOf(findProvided()), name, nextId());
  onStart(() => attach(scope));
  vue.onScopeDispose(scope.dispose);
  return scope as CurrentSession;
}
