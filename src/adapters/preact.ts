import { getSession } from "gargoyle-flags";
import type { RegisteredName, Session, Store } from "gargoyle-flags";
import { createContext, createElement, type ComponentChildren, type VNode } from "preact";
// As a namespace, because Preact has `useId` only since 10.11.
import * as hooks from "preact/hooks";
import { checkFunction, type View } from "../internal/index.js";
import { commit, expire, takeForRender, useListener, useOwnScope } from "./shared/hooks.js";
import type { OnArguments } from "./shared/listening.js";
import { hide, toQuery, valueOf } from "./shared/view.js";
import type { Current, ReadArguments, WatchArguments } from "./shared/view.js";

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
  const provided = useSession();
  const [, render] = hooks.useState({});
  const [view] = hooks.useState((): View => ({
    _name: "useWatch",
    _sync: true,
    _notify: () => (expire(view), render({})),
  }));
  const reading = takeForRender(
    view,
    toQuery(args, () => provided),
  );
  // A plain effect would clean up some time after the unmount.
  hooks.useLayoutEffect(() => () => hide(view), []);
  hooks.useLayoutEffect(() => commit(view, reading), [reading]);
  return valueOf(reading);
}

/** Calls the newest `listener` after each trigger, while the component is mounted. */
export function useOn<Name extends string = RegisteredName>(...args: OnArguments<Name>): void {
  useListener([hooks.useState, hooks.useLayoutEffect, hooks.useLayoutEffect], useSession(), args);
}

/** Returns a child of the provided session, which lasts as long as the component. */
export function useScope(name?: string): Current {
  const { scope, attach } = useOwnScope(hooks.useState, useSession(), name, hooks.useId?.());
  hooks.useLayoutEffect(() => {
    attach();
    return scope.dispose;
  }, [scope]);
  return scope as Current;
}
