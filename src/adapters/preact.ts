import { getSession } from "gargoyle-flags";
import type { RegisteredName, Session, Snapshot, Store } from "gargoyle-flags";
import { Component, createContext, createElement, options, render as mount } from "preact";
import type { ComponentChildren, VNode } from "preact";
// As a namespace, because Preact has `useId` only since 10.11.
import * as hooks from "preact/hooks";
import { attach, checkFunction, expire, soon, valueOf } from "../internal/index.js";
import { takeForRender, useKept, useListener } from "./shared/hooks.js";
import type { OnArguments } from "./shared/listening.js";
import { createOwnScope } from "./shared/own-scope.js";
import {
  checkRead,
  compareLater,
  takeSnapshotForRender,
  type SnapshotArguments,
} from "./shared/comparing.js";
import { hide, show, takeCopy, toQuery } from "./shared/view.js";
import type { Current, ReadArguments, WatchArguments } from "./shared/view.js";
import { render, runWaiting, type Manner, type WaitingView } from "./shared/waiting.js";

const SessionContext = /* @__PURE__ */ createContext<Session | undefined>(undefined);

/** Gives `session` to the hooks below it. */
export function SessionProvider(props: { session: Session; children?: ComponentChildren }): VNode {
  return createElement(SessionContext.Provider, { value: props.session }, props.children) as VNode;
}

/** Returns the provided session, else `getSession()`. */
export function useSession(): Current {
  return (hooks.useContext(SessionContext) ?? getSession()) as Current;
}

/** Returns the provided session's `store`. */
export function useStore<Value>(store: Store<Value>): Value {
  checkFunction(store, "store");
  return store(useSession());
}

function useView(manner: Manner, args: unknown[]): unknown {
  const provided = useSession();
  const instance = useInstance();
  const [, setState] = hooks.useState({});
  const [view] = hooks.useState((): WaitingView => ({
    _name: manner.name,
    _component: instance?.constructor,
    _sync: true,
    _render: () => setState({}),
    _notify() {
      if (view._shown) expire(view._shown);
      manner.onTrigger(view);
    },
  }));
  const query = toQuery(args, () => provided);
  const reading = takeForRender(view, query, manner.take);
  // A plain effect would clean up some time after the unmount.
  hooks.useLayoutEffect(() => () => hide(view), []);
  hooks.useLayoutEffect(() => show(view, reading), [reading]);
  return valueOf(reading);
}

const WATCH: Manner = { name: "useWatch", take: takeCopy, onTrigger: render };

/**
 * Returns a shallow copy of what `read` returns, and renders again when what it watched fires.
 *
 * @example
 * const total = useWatch(cart.total);
 */
export function useWatch<Value>(...args: ReadArguments<Value>): Value;
/**
 * Renders again when `flags` fire. Returns a shallow copy of what `read` returns, or the count.
 *
 * @example
 * const rows = useWatch("rows", () => store.rows);
 */
export function useWatch<Value = number, Name extends string = RegisteredName>(
  ...args: WatchArguments<Value, Name>
): NoInfer<Value>;
export function useWatch(...args: unknown[]): unknown {
  return useView(WATCH, args);
}

const comparer: { current?: Component } = {};

/** A component outside the page, by which the waiting views compare when Preact next renders. */
class Comparer extends Component {
  override render(): null {
    comparer.current = this;
    runWaiting();
    return null;
  }
}

function mountComparer(): void {
  if (!comparer.current) mount(createElement(Comparer, null), document.createElement("div"));
}

const SNAPSHOT: Manner = {
  name: "useSnapshot",
  take: takeSnapshotForRender,
  onTrigger: (view) => compareLater(view, () => comparer.current?.forceUpdate()),
};

/**
 * Returns a snapshot of what `read` returns. It renders again when what `read` watched fires, and only if the
 * contents have changed.
 *
 * @example
 * const total = useSnapshot(cart.total);
 */
export function useSnapshot<Value>(...args: ReadArguments<Value>): Snapshot<Value>;
/**
 * Returns a snapshot of what `read` returns. It renders again when `flags` fire, and only if the contents
 * have changed.
 *
 * @example
 * const rows = useSnapshot("rows", () => store.rows);
 */
export function useSnapshot<Value, Name extends string = RegisteredName>(
  ...args: SnapshotArguments<Value, Name>
): Snapshot<Value>;
export function useSnapshot(...args: unknown[]): unknown {
  hooks.useLayoutEffect(mountComparer, []);
  return useView(SNAPSHOT, checkRead(args));
}

/** Calls the newest `listener` after each trigger, while the component is mounted. */
export function useOn<Name extends string = RegisteredName>(...args: OnArguments<Name>): void {
  useListener([hooks.useState, hooks.useLayoutEffect, hooks.useLayoutEffect], useSession(), args);
}

/** With its hooks, under the name that Preact keeps stable for its add-ons. */
type Instance = Component & { __H?: unknown };

/** Returns the component that is rendering, which Preact tells only an option that sees each hook. */
function useInstance(): Instance | undefined {
  const hooked = options as {
    __h?: ((instance: Instance, ...rest: unknown[]) => void) | undefined;
  };
  const outer = hooked.__h;
  let found: Instance | undefined;
  hooked.__h = (instance, ...rest) => {
    found = instance;
    outer?.(instance, ...rest);
  };
  hooks.useRef(undefined);
  hooked.__h = outer;
  return found;
}

function onUnmount(instance: Instance, fn: () => void): void {
  const earlier = instance.componentWillUnmount?.bind(instance);
  instance.componentWillUnmount = () => {
    earlier?.();
    fn();
  };
}

/** Attaches `own` at the mount, and disposes it at the unmount. Suspense undoes effects before that. */
function useLifetime(own: Session): void {
  const instance = useInstance();
  const held = hooks.useRef<Session | undefined>(undefined);
  hooks.useLayoutEffect(() => {
    if (!held.current && instance) onUnmount(instance, () => held.current?.dispose());
    if (held.current !== own) held.current?.dispose();
    held.current = own;
    attach(own);
    const state = instance?.__H;
    // Preact 10 also drops the state of what it suspends.
    return () =>
      soon(() => {
        if (instance?.__H !== state) own.dispose();
      });
  }, [own]);
}

/** Returns a child of the provided session, which lasts as long as the component. */
export function useScope(name?: string): Current {
  const parent = useSession();
  const id = hooks.useId?.();
  const scope = useKept(hooks.useState, () => createOwnScope(parent, name, id), [parent, name]);
  useLifetime(scope);
  return scope as Current;
}
