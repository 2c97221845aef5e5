import { getSession } from "gargoyle-flags";
import type { Flags, Listener, ListenerOptions, RegisteredName, Session } from "gargoyle-flags";
import { createContext, createElement, type ComponentChildren, type VNode } from "preact";
import { useContext, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { useListener, useTarget } from "./hooks.js";
import { countOf, listen, valueOf, type WatchArguments } from "./shared.js";

const SessionContext = /* @__PURE__ */ createContext<Session | undefined>(undefined);

/** Gives `session` to the hooks below it. */
export function SessionProvider(props: { session: Session; children?: ComponentChildren }): VNode {
  return createElement(SessionContext.Provider, { value: props.session }, props.children) as VNode;
}

/** Returns the provided session, else `getSession()`. */
export function useSession(): ReturnType<typeof getSession> {
  return (useContext(SessionContext) ?? getSession()) as ReturnType<typeof getSession>;
}

/**
 * Renders again when `flags` fire. Returns a shallow copy of what `read` returns, or the count.
 *
 * @example
 * const rows = useWatch("rows", () => store.rows);
 */
export function useWatch<Value = number, Name extends string = RegisteredName>(
  ...[flags, read, given]: WatchArguments<Value, Name>
): NoInfer<Value> {
  const provided = useSession();
  const session: Session = given ?? provided;
  const target = useTarget(useRef, session, flags);
  const count = countOf(session, flags);
  const [, render] = useState({});
  // A plain effect would clean up some time after the unmount.
  useLayoutEffect(
    () =>
      listen(session, target.flags, count, () => render({}), {
        sync: true,
        name: session.ns("useWatch"),
      }),
    [target],
  );
  return useMemo(() => valueOf(session, read, count), [target, read, count]);
}

/** Calls the newest `listener` after each trigger, while the component is mounted. */
export function useOn(flags: Flags, listener: Listener, options?: ListenerOptions): void {
  const newest = useRef(listener);
  newest.current = listener;
  useListener(useLayoutEffect, useTarget(useRef, useSession(), flags), newest, options);
}
