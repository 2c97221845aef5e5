import { getSession } from "gargoyle-flags";
import type { RegisteredName, Session, Store } from "gargoyle-flags";
// As a namespace, so that a bundle names only the parts that it uses.
import * as vue from "vue";
import type { App, ComponentInternalInstance, EffectScope, Ref } from "vue";
import { checkFunction, type View } from "../internal/index.js";
import { listen, toTarget, withName, type OnArguments } from "./shared/listening.js";
import { createOwnScope } from "./shared/own-scope.js";
import { checkFlags, hide, show, take, toQuery, valueOf } from "./shared/view.js";
import type { Current, ReadArguments, WatchArguments } from "./shared/view.js";

/** With the fields that Vue's types leave out. */
type Instance =
  (ComponentInternalInstance & { scope?: EffectScope; ids?: [string, number] }) | null;

const SESSION = /* @__PURE__ */ Symbol.for("gargoyle-flags");

/**
 * Gives `session` to the components below this one, or else to the whole of `app`, with its Pinia
 * stores. Returns the session, for this component's own use.
 */
export function provideSession<Provided extends Session>(session: Provided, app?: App): Provided {
  if (app) app.provide(SESSION, session);
  else vue.provide(SESSION, session);
  return session;
}

function injected<Value>(key: symbol): Value | false {
  return vue.hasInjectionContext() && vue.inject<Value | false>(key, false);
}

/** Returns the provided session, else `getSession()`. */
export function useSession(): Current {
  return injected<Current>(SESSION) || getSession();
}

/** Returns the provided session's `store`. */
export function useStore<Value>(store: Store<Value>): Value {
  checkFunction(store, "store");
  return store(useSession());
}

/**
 * Calls `start` at the mount, which a server never reaches. An effect scope that is not the
 * component's, such as a Pinia store's, starts at once: that component may never mount.
 */
function whileAlive(start: () => unknown, end: () => unknown): void {
  const instance: Instance = vue.getCurrentInstance();
  if (instance?.isMounted === false && instance.scope === vue.getCurrentScope())
    vue.onMounted(start);
  else if (!injected(vue.ssrContextKey)) start();
  vue.onScopeDispose(end);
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
  const query = checkFlags(toQuery(args, useSession));
  // A component that is being hydrated already has an element.
  const isEarly = vue.getCurrentInstance()?.vnode.el ?? injected(vue.ssrContextKey);
  const triggers = vue.ref<symbol>();
  const view: View = {
    _name: "useWatch",
    _sync: true,
    _notify: () => (triggers.value = Symbol()),
    _isUpdating: () => !reading.value,
  };
  // Each reading is a new object, so a value that is the same instance still tells its readers.
  const reading = vue.computed(() => {
    void triggers.value;
    const taken = take(view, query);
    if (view._stop) show(view, taken);
    // The server's count differs from the browser's, so both start from 0.
    else if (isEarly && !query[1]) taken._value = taken._version = 0;
    return taken;
  });
  whileAlive(
    () => show(view, view._last ?? take(view, query)),
    () => hide(view),
  );
  return vue.toRef(() => valueOf(reading.value));
}

/** Calls `listener` after each trigger, while the component is mounted. */
export function useOn<Name extends string = RegisteredName>(
  ...[flags, listener, options]: OnArguments<Name>
): void {
  const target = toTarget(options?.session ?? useSession(), flags);
  let stop: (() => void) | undefined;
  whileAlive(
    () => (stop = listen({ heard: target.counts }, target, listener, withName(listener, options))),
    () => stop?.(),
  );
}

/** Returns a child of the provided session, which lasts as long as the component. */
export function useScope(name?: string): Current {
  // What `useId` counts with. To import that would break the build of an app before Vue 3.5.
  const instance: Instance = vue.getCurrentInstance();
  const ids = instance?.ids;
  const { scope, attach } = createOwnScope(useSession(), name, ids && `v${ids[0]}${ids[1]++}`);
  whileAlive(attach, scope.dispose);
  return scope as Current;
}
