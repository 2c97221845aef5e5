import type { RegisteredName, Session, Snapshot, Store } from "gargoyle-flags";
import { createContext, createElement, type ComponentChildren, type VNode } from "preact";
// As a namespace, because Preact has `useId` only since 10.11.
import * as hooks from "preact/hooks";
import { useLayoutEffect } from "preact/hooks";
import { soon } from "../../internal/index.js";
import { useLasting, type Framework } from "../hooks/framework.js";
import { useListener } from "../hooks/listener.js";
import { useLoadedValue, useProvidedStore } from "../hooks/loading.js";
import { createProvision, noteOwnSessionShown, type Provision } from "../hooks/provision.js";
import type { OnArguments } from "../shared/component-listener.js";
import { createComponentScope } from "../shared/component-scope.js";
import { SNAPSHOT, WATCH } from "../shared/kinds.js";
import { ownerOf, sessionOf, shareKey } from "../shared/session.js";
import type { CurrentSession, Provided } from "../shared/session.js";
import type { ReadArguments, SnapshotArguments, WatchArguments } from "../shared/view.js";
import { useSubscription } from "./internals.js";
import { useLifetime } from "./lifetime.js";
import { compareLater, mountComparer, requestRender, useView, type Hook } from "./view.js";

const SessionContext = /* @__PURE__ */ shareKey(createContext, () =>
  createContext<Provision | undefined>(undefined),
);

const PREACT: Framework = {
  useState: (create) => hooks.useState(create),
  useEarlyEffect: useLayoutEffect,
  useCommitEffect: useLayoutEffect,
  // A plain effect would lose early triggers, and clean up some time after the unmount.
  useEffect: useSubscription,
  afterTick: soon,
};

const USE_WATCH: Hook = { name: "useWatch", kind: WATCH, onTrigger: requestRender };
const USE_SNAPSHOT: Hook = { name: "useSnapshot", kind: SNAPSHOT, onTrigger: compareLater };

/**
 * Gives `session` to the hooks below it. With none, it makes one, and disposes that when it
 * unmounts. A new `key` thus starts a new session.
 */
export function SessionProvider(props: {
  session?: Session | undefined;
  children?: ComponentChildren;
}): VNode {
  const { session } = props;
  const provision = useLasting(hooks.useState, () => createProvision(session), [session]);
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
  return useProvidedStore(PREACT, useProvided(), store);
}

/**
 * Calls `load(value)` during the first render, on a server too, and during each render with a new
 * `value` or session, so the hooks after it see the data. `load` must be safe to repeat.
 *
 * @example
 * useLoad(props.project, projects.put);
 */
export function useLoad<Value>(value: Value, load: (value: Value) => unknown): void {
  useLoadedValue(PREACT, useProvided(), value, load);
}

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
  return useView(USE_WATCH, useProvided(), args);
}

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
  return useView(USE_SNAPSHOT, useProvided(), args);
}

/** Calls the newest `listener` after each trigger, while the component is mounted. */
export function useOn<Name extends string = RegisteredName>(...args: OnArguments<Name>): void {
  useListener(PREACT, useProvided(), args);
}

/** Returns a child of the provided session, which lasts as long as the component. */
export function useScope(name?: string): CurrentSession {
  const parent = ownerOf(useProvided());
  const id = hooks.useId?.();
  const scope = useLasting(hooks.useState, () => createComponentScope(parent, name, id), [
    parent,
    name,
  ]);
  useLifetime(scope);
  return scope as CurrentSession;
}
