"use client";
import { getSession } from "gargoyle-flags";
import type { RegisteredName, Session, Snapshot, Stop, Store } from "gargoyle-flags";
// As a namespace, so that a bundle names only the parts that it uses.
import * as react from "react";
import type { ReactElement, ReactNode } from "react";
import { attach, checkFunction, expire, isStale, soon, valueOf } from "../internal/index.js";
import type { Reading } from "../internal/index.js";
import { takeForRender, useKept, useListener } from "./shared/hooks.js";
import type { OnArguments } from "./shared/listening.js";
import { createOwnScope } from "./shared/own-scope.js";
import { checkRead, takeSnapshotForRender, type SnapshotArguments } from "./shared/comparing.js";
import { hide, show, takeCopy, toQuery } from "./shared/view.js";
import type { Current, ReadArguments, WatchArguments } from "./shared/view.js";
import { findRenderingComponent } from "./shared/react-internals.js";
import { renderIfChanged } from "./shared/react-timing.js";
import {
  isAnyWaiting,
  render,
  runWaiting,
  wait,
  type Manner,
  type WaitingView,
} from "./shared/waiting.js";

const SessionContext = /* @__PURE__ */ react.createContext<Session | undefined>(undefined);

/**
 * How a new view gets its session. React checks a component that has read a context whenever a
 * sibling renders, so views read none until a provider has rendered. Those that are mounted by then
 * are below none, and cannot get one without mounting anew.
 */
let useSessionOfNewView: () => Session = getSession;

/** Gives `session` to the hooks below it. */
export function SessionProvider(props: { session: Session; children?: ReactNode }): ReactElement {
  useSessionOfNewView = useSession;
  return react.createElement(SessionContext.Provider, { value: props.session }, props.children);
}

/** Returns the provided session, else `getSession()`. */
export function useSession(): Current {
  return (react.useContext(SessionContext) ?? getSession()) as Current;
}

/** Returns the provided session's `store`. */
export function useStore<Value>(store: Store<Value>): Value {
  checkFunction(store, "store");
  return store(useSession());
}

interface ReactView extends WaitingView {
  /** Fixed at mount, as the order of its hooks must be. */
  _useSession: () => Session;
  /** React's listener, from the newest subscription. */
  _onChange?: () => void;
  /** A new object for each render that it asks for. */
  _request?: object;
}

interface ReactReading extends Reading {
  _subscribe?: (onChange: () => void) => Stop;
}

function createView(manner: Manner): ReactView {
  const view: ReactView = {
    _name: manner.name,
    _component: findRenderingComponent(),
    // Or a controlled input would be reset to its old text first, and lose its caret.
    _sync: true,
    _useSession: useSessionOfNewView,
    _render() {
      view._request = {};
      view._onChange?.();
    },
    _notify() {
      if (view._shown !== undefined) expire(view._shown);
      manner.onTrigger(view);
    },
  };
  return view;
}

/** React subscribes anew for each reading that it commits, which saves each view an effect. */
function subscribeTo(view: ReactView, reading: Reading, onChange: () => void): Stop {
  // React may subscribe again with the same listener.
  const listener = (): void => onChange();
  view._onChange = listener;
  show(view, reading);
  function leave(): void {
    if (view._onChange === listener) hide(view);
  }
  return () => {
    if (view._last === reading) leave();
    // A newer reading is likely to follow at once, and takes over the listener.
    else void Promise.resolve().then(leave);
  };
}

/** A view that fails keeps its value while a parent may be about to remove it. */
function postponeFailure(view: ReactView, reading: Reading): Reading {
  if (!reading._failed || !isAnyWaiting() || !view._shown) return reading;
  wait(view, render, () => soon(runWaiting));
  return view._shown;
}

function useView(manner: Manner, args: unknown[]): unknown {
  const ref = react.useRef<ReactView>(undefined);
  ref.current ??= createView(manner);
  const view = ref.current;
  const provided = view._useSession();
  const query = toQuery(args, () => provided);
  const reading: ReactReading = postponeFailure(view, takeForRender(view, query, manner.take));
  const value = valueOf(reading);
  reading._subscribe ??= (onChange) => subscribeTo(view, reading, onChange);
  const state = react.useSyncExternalStore<unknown>(
    reading._subscribe,
    () => (isStale(reading) ? view._request : reading),
    // The server's count differs from the browser's, so both hydrate from 0.
    () => (query.read || value === 0 ? reading : 0),
  );
  return state === 0 ? 0 : value;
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

const SNAPSHOT: Manner = {
  name: "useSnapshot",
  take: takeSnapshotForRender,
  onTrigger: renderIfChanged,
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
  return useView(SNAPSHOT, checkRead(args));
}

/** Calls the newest `listener` after each trigger, while the component is mounted. */
export function useOn<Name extends string = RegisteredName>(...args: OnArguments<Name>): void {
  useListener([react.useState, react.useInsertionEffect, react.useEffect], useSession(), args);
}

/** Before 19.2, React skipped the clean-up of an insertion effect in a suspended component. */
function maySkipInsertionCleanUp(): boolean {
  const [major = 0, minor = 0] = react.version.split(".").map(Number);
  return major < 19 || (major === 19 && minor < 2);
}

/** Attaches `own` at the mount, and disposes it when the component has gone for good. */
function useLifetime(own: Session): void {
  const state = useKept(react.useState, () => ({ isMounted: false }), [own]);
  function endIfUnmounted(): void {
    if (!state.isMounted) own.dispose();
  }
  function mount(): Stop {
    state.isMounted = true;
    attach(own);
    // Not at once: a hot reload mounts it again, and React allows no update from this effect.
    return () => {
      state.isMounted = false;
      soon(endIfUnmounted);
    };
  }
  // The one kind of effect that neither StrictMode nor a hidden Activity undoes.
  react.useInsertionEffect(mount, [state]);
  react.useEffect(() => {
    const unmount = maySkipInsertionCleanUp() ? mount() : undefined;
    return () => {
      endIfUnmounted();
      unmount?.();
    };
  }, [state]);
}

/** Returns a child of the provided session, which lasts as long as the component. */
export function useScope(name?: string): Current {
  const parent = useSession();
  const id = react.useId();
  const scope = useKept(react.useState, () => createOwnScope(parent, name, id), [parent, name]);
  useLifetime(scope);
  return scope as Current;
}
