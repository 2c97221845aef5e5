import { createSession } from "gargoyle-flags";
import type { RegisteredName, Session, Snapshot, Store } from "gargoyle-flags";
// As a namespace, so that a bundle names only the parts that it uses.
import * as vue from "vue";
import type { App, ComponentInternalInstance, EffectScope, Ref } from "vue";
import { attach, isStale, valueOf, type View } from "../internal/index.js";
import { listen, toTarget, withName, type OnArguments } from "./shared/listening.js";
import { createOwnScope } from "./shared/own-scope.js";
import { checkRead, takeSnapshot, type SnapshotArguments } from "./shared/comparing.js";
import { bind, getStore, noteProvider, ownerOf, sessionOf } from "./shared/session.js";
import type { CurrentSession, Provided } from "./shared/session.js";
import { checkFlags, hide, show, takeCopy, toQuery } from "./shared/view.js";
import type { ReadArguments, Take, WatchArguments } from "./shared/view.js";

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
export function provideSession<Provided extends Session>(session: Provided, app?: App): Provided;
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
  return injected(vue.ssrContextKey) !== null;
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
  return getStore(store, findProvided());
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
function isPutAside(instance: Instance): boolean {
  return instance !== null && (instance.isDeactivated || isPutAside(instance.parent));
}

function useView(name: string, take: Take, args: unknown[]): Readonly<Ref<unknown>> {
  const query = checkFlags(toQuery(args, findProvided));
  const instance = vue.getCurrentInstance();
  const triggers = vue.shallowRef();
  let hasHeard = false;
  const view: View = {
    _name: name,
    _component: instance?.type,
    _sync: true,
    _notify() {
      hasHeard = true;
      vue.triggerRef(triggers);
    },
    _isUpdating() {
      if (isPutAside(instance)) return true;
      void reading.value;
      return false;
    },
  };
  // It listens from its first use and not from the mount, for which an async setup may be waiting.
  let mayListen = !isOnServer();
  vue.onScopeDispose(() => {
    mayListen = false;
    hide(view);
  });
  // It gives a reading and not its value, so that the same instance still tells its readers.
  const reading = vue.computed(() => {
    void triggers.value;
    const taken = take(view, query);
    if (mayListen) show(view, taken);
    return taken;
  });

  // The server's count differs from the browser's, so both start from 0.
  const isHydrating = Boolean(instance?.vnode.el);
  const showsZero = vue.shallowRef(!query.read && (isHydrating || !mayListen));
  onStart(() => {
    showsZero.value = false;
    // Vue ignores a change that a component's first render makes to what it has read.
    if (hasHeard) vue.triggerRef(showsZero);
  });

  function getValue(): unknown {
    if (!mayListen && view._last && isStale(view._last)) view._notify();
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
  return useView("useWatch", takeCopy, args);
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
  return useView("useSnapshot", takeSnapshot, checkRead(args));
}

/** Calls `listener` after each trigger, while the component is mounted. */
export function useOn<Name extends string = RegisteredName>(
  ...[flags, listener, options]: OnArguments<Name>
): void {
  const target = toTarget(bind(options?.session, findProvided), flags);
  const named = withName(listener, options);
  let stop: (() => void) | undefined;
  onStart(() => {
    stop = listen({ heard: target.counts }, target, listener, named);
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
  const scope = createOwnScope(ownerOf(findProvided()), name, nextId());
  onStart(() => attach(scope));
  vue.onScopeDispose(scope.dispose);
  return scope as CurrentSession;
}
