"use client";
import { getSession } from "gargoyle-flags";
import type { RegisteredName, Session, Stop, Store } from "gargoyle-flags";
// As a namespace, so that a bundle names only the parts that it uses.
import * as react from "react";
import type { ReactElement, ReactNode } from "react";
import { checkFunction, isStale, soon, type Reading, type View } from "../internal/index.js";
import { commit, expire, takeForRender, useListener, useOwnScope } from "./shared/hooks.js";
import type { OnArguments } from "./shared/listening.js";
import type { OwnScope } from "./shared/own-scope.js";
import { hide, toQuery, valueOf } from "./shared/view.js";
import type { Current, ReadArguments, WatchArguments } from "./shared/view.js";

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

interface ReactView extends View {
  /** Fixed at mount, as the order of its hooks must be. */
  _useSession: () => Session;
}

type Subscribe = (notify: () => void) => Stop;

/** React subscribes anew for each reading that it commits, which saves each view an effect. */
function subscribeTo(view: View, reading: Reading & { _subscribe?: Subscribe }): Subscribe {
  return (reading._subscribe ??= (notify) => {
    const wake = (view._notify = () => (expire(view), notify()));
    const leave = (): unknown => view._notify === wake && hide(view);
    commit(view, reading);
    // A newer reading is likely to follow at once, and takes over the listener.
    return () => void (view._last === reading ? leave() : Promise.resolve().then(leave));
  });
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
  const view = (react.useRef<ReactView>(undefined).current ??= {
    _name: "useWatch",
    // Or a controlled input would be reset to its old text first, and lose its caret.
    _sync: true,
    _useSession: useSessionOfNewView,
  });
  const provided = view._useSession();
  const reading = takeForRender(
    view,
    toQuery(args, () => provided),
  );
  const value = valueOf(reading);
  const shown = react.useSyncExternalStore<unknown>(
    subscribeTo(view, reading),
    () => !isStale(reading) && reading,
    // The server's count differs from the browser's, so both hydrate from 0.
    () => (reading._query[1] || !value ? reading : 0),
  );
  return shown === 0 ? shown : value;
}

/** Calls the newest `listener` after each trigger, while the component is mounted. */
export function useOn<Name extends string = RegisteredName>(...args: OnArguments<Name>): void {
  useListener([react.useState, react.useInsertionEffect, react.useEffect], useSession(), args);
}

/** Returns a child of the provided session, which lasts as long as the component. */
export function useScope(name?: string): Current {
  const own: OwnScope & { isMounted?: boolean } = useOwnScope(
    react.useState,
    useSession(),
    name,
    react.useId(),
  );
  const endIfUnmounted = (): unknown => own.isMounted || own.scope.dispose();
  const mount = (): Stop => {
    own.isMounted = true;
    own.attach();
    // Not at once: a hot reload mounts it again, and React allows no update from this effect.
    return () => {
      own.isMounted = false;
      soon(endIfUnmounted);
    };
  };
  // The one kind of effect that neither StrictMode nor a hidden Activity undoes.
  react.useInsertionEffect(mount, [own]);
  react.useEffect(() => {
    // Before Activity came, React skipped that effect's clean-up in a suspended component.
    const unmount = parseFloat(react.version) < 19.2 ? mount() : undefined;
    return () => {
      endIfUnmounted();
      unmount?.();
    };
  }, [own]);
  return own.scope as Current;
}
