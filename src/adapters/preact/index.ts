import type { RegisteredName, Session, Snapshot, Store } from "gargoyle-flags";
import { Component, createContext, createElement, render as mount } from "preact";
import type { ComponentChildren, VNode } from "preact";
// As a namespace, because Preact has `useId` only since 10.11.
import * as hooks from "preact/hooks";
import { useLayoutEffect } from "preact/hooks";
import { expire, soon, valueOf } from "../../internal/index.js";
import { takeForRender, useKept, useListener, type Renderer } from "../shared/hooks.js";
import type { OnArguments } from "../shared/listening.js";
import { isHeld, useHeldLoad, useHeldStore } from "../shared/loading.js";
import { createProvision, noteOwnSessionShown, type Provision } from "../shared/own-session.js";
import { createOwnScope } from "../shared/own-scope.js";
import {
  checkRead,
  compareLater,
  takeSnapshotForRender,
  type SnapshotArguments,
} from "../shared/comparing.js";
import { ownerOf, sessionOf, shareKey } from "../shared/session.js";
import type { CurrentSession, Provided } from "../shared/session.js";
import { hide, show, takeCopy, toQuery } from "../shared/view.js";
import type { ReadArguments, WatchArguments } from "../shared/view.js";
import { render, runWaiting, type Manner, type WaitingView } from "../shared/waiting.js";
import { useInstance, useLifetime } from "./lifetime.js";

const SessionContext = /* @__PURE__ */ shareKey(createContext, () =>
  createContext<Provision | undefined>(undefined),
);

const RENDERER: Renderer = {
  useState: (make) => hooks.useState(make),
  useEarlyEffect: useLayoutEffect,
  useCommitEffect: useLayoutEffect,
  // A plain effect would lose early triggers, and clean up some time after the unmount.
  useEffect: useLayoutEffect,
  afterTick: soon,
};

/**
 * Gives `session` to the hooks below it. With none, it makes one, and disposes that when it
 * unmounts. A new `key` thus starts a new session.
 */
export function SessionProvider(props: {
  session?: Session | undefined;
  children?: ComponentChildren;
}): VNode {
  const { session } = props;
  const provision = useKept(hooks.useState, () => createProvision(session), [session]);
  useLifetime(session ? undefined : provision.session);
  hooks.useEffect(() => {
    if (!session) noteOwnSessionShown();
  }, [session]);
  return createElement(SessionContext.Provider, { value: provision }, props.children) as VNode;
}

function useProvided(): Provided {
  return hooks.useContext(SessionContext)?.session ?? "no provider";
}

/** Returns the provided session, else `getSession()`. */
export function useSession(): CurrentSession {
  return sessionOf(useProvided());
}

/** Returns the provided session's `store`. */
export function useStore<Value>(store: Store<Value>): Value {
  return useHeldStore(RENDERER, useProvided(), store);
}

/**
 * Calls `load(value)` during the first render, on a server too, and during each render with a new
 * `value` or session, so the hooks after it see the data. `load` must be safe to repeat.
 *
 * @example
 * useLoad(props.project, projects.put);
 */
export function useLoad<Value>(value: Value, load: (value: Value) => unknown): void {
  useHeldLoad(RENDERER, useProvided(), value, load);
}

function useView(manner: Manner, args: unknown[]): unknown {
  const provided = useProvided();
  const instance = useInstance();
  const [, setState] = hooks.useState({});
  const [view] = hooks.useState((): WaitingView => ({
    _name: manner.name,
    _component: instance?.constructor,
    _sync: true,
    _render: () => setState({}),
    _notify() {
      if (view._shown) expire(view._shown);
      if (!isHeld(view)) manner.onTrigger(view);
    },
  }));
  const query = toQuery(args, () => provided);
  const reading = takeForRender(view, query, manner.take);
  useLayoutEffect(() => () => hide(view), []);
  useLayoutEffect(() => show(view, reading), [reading]);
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
  useLayoutEffect(mountComparer, []);
  return useView(SNAPSHOT, checkRead(args));
}

/** Calls the newest `listener` after each trigger, while the component is mounted. */
export function useOn<Name extends string = RegisteredName>(...args: OnArguments<Name>): void {
  useListener(RENDERER, useProvided(), args);
}

/** Returns a child of the provided session, which lasts as long as the component. */
export function useScope(name?: string): CurrentSession {
  const parent = ownerOf(useProvided());
  const id = hooks.useId?.();
  const scope = useKept(hooks.useState, () => createOwnScope(parent, name, id), [parent, name]);
  useLifetime(scope);
  return scope as CurrentSession;
}
