// Serves Solid 1 and 2, whose signatures differ. Each call below is valid in both.
import { getSession, type RegisteredName, type Session, type Stop } from "gargoyle-flags";
import {
  createComponent,
  createContext,
  createEffect,
  createMemo,
  createSignal,
  getOwner,
  onCleanup,
  useContext,
} from "solid-js";
import { countOf, listen, valueOf, type WatchArguments } from "./shared.js";

/** Solid's element type, which the two majors export under different names. */
type Element = ReturnType<typeof createComponent>;

const SessionContext = /* @__PURE__ */ createContext<Session | null>(null);

/** Gives `session` to the components below it. */
export function SessionProvider(props: { session: Session; children?: Element }): Element {
  // In Solid 2, a context is its own provider.
  return createComponent(SessionContext.Provider ?? SessionContext, {
    value: props.session,
    get children() {
      return props.children;
    },
  });
}

/** Returns the provided session, else `getSession()`. */
export function useSession(): ReturnType<typeof getSession> {
  return ((getOwner() && useContext(SessionContext)) ?? getSession()) as ReturnType<
    typeof getSession
  >;
}

/**
 * Returns an accessor that updates when `flags` fire. It gives a shallow copy of what `read`
 * returns, or the count.
 *
 * @example
 * const rows = createWatch("rows", () => store.rows);
 */
export function createWatch<Value = number, Name extends string = RegisteredName>(
  ...[flags, read, given]: WatchArguments<Value, Name>
): () => NoInfer<Value> {
  const session: Session = given ?? useSession();
  const options = { equals: false as const, ownedWrite: true };
  const seen = countOf(session, flags);
  const [count, setCount] = createSignal(seen, options);
  const update = (): number => setCount(countOf(session, flags));

  let stop: Stop | undefined;
  const subscribe = (): void => {
    // Not sync, because Solid 1 updates the page on each call.
    stop = listen(session, flags, seen, update, { name: session.ns("createWatch") });
  };
  // Effects do not run on a server. The second argument is the first's initial value in Solid 1,
  // and the effect itself in Solid 2.
  createEffect((initial: (() => void) | void) => initial?.(), subscribe);
  onCleanup(() => stop?.());

  // The options come third in Solid 1, and second in Solid 2.
  return createMemo(() => valueOf(session, read, count()), options as Value, options);
}
