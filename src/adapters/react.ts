"use client";
import { getSession } from "gargoyle-flags";
import type { Flags, Listener, ListenerOptions, RegisteredName, Session } from "gargoyle-flags";
import {
  createContext,
  createElement,
  useCallback,
  useContext,
  useEffect,
  useInsertionEffect,
  useMemo,
  useRef,
  useSyncExternalStore,
} from "react";
import type { ReactElement, ReactNode } from "react";
import { useListener, useTarget } from "./hooks.js";
import { countOf, listen, valueOf, type WatchArguments } from "./shared.js";

const SessionContext = /* @__PURE__ */ createContext<Session | undefined>(undefined);

/** Gives `session` to the hooks below it. */
export function SessionProvider(props: { session: Session; children?: ReactNode }): ReactElement {
  return createElement(SessionContext.Provider, { value: props.session }, props.children);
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
  const count = useSyncExternalStore(
    // Sync, or a controlled input would be reset to its old text first, and lose its caret.
    useCallback(
      (notify) =>
        listen(session, target.flags, Infinity, notify, {
          sync: true,
          name: session.ns("useWatch"),
        }),
      [target],
    ),
    () => countOf(session, flags),
    // The server's count differs from the browser's, so both hydrate from 0.
    () => 0,
  );
  return useMemo(() => valueOf(session, read, count), [target, read, count]);
}

/** Calls the newest `listener` after each trigger, while the component is mounted. */
export function useOn(flags: Flags, listener: Listener, options?: ListenerOptions): void {
  const newest = useRef(listener);
  // The earliest effect, so that a trigger from any other one finds the new listener.
  useInsertionEffect(() => {
    newest.current = listener;
  });
  useListener(useEffect, useTarget(useRef, useSession(), flags), newest, options);
}
