// Serves Solid 1 and 2, whose signatures differ. Each call below is valid in both.
import { getSession, type RegisteredName, type Session, type Store } from "gargoyle-flags";
import {
  createComponent,
  createContext,
  createEffect,
  createMemo,
  createSignal,
  createUniqueId,
  getOwner,
  onCleanup,
  useContext,
} from "solid-js";
import { checkFunction, type View } from "../internal/index.js";
import { createOwnScope } from "./shared/own-scope.js";
import { checkFlags, hide, show, take, toQuery, valueOf } from "./shared/view.js";
import type { Current, ReadArguments, WatchArguments } from "./shared/view.js";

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
export function useSession(): Current {
  return ((getOwner() && useContext(SessionContext)) ?? getSession()) as Current;
}

/** Returns the provided session's `store`. */
export function useStore<Value>(store: Store<Value>): Value {
  checkFunction(store, "store");
  return store(useSession());
}

/** Calls `effect` with each value of `source`. Effects run only once committed, and on no server. */
function onEach<Value>(source: () => Value, effect: (value: Value) => void): void {
  // The second argument is the first's initial value in Solid 1, and the effect itself in Solid 2.
  const compute = (last: unknown): unknown =>
    last === effect ? (effect(source()), effect) : source();
  createEffect(compute, effect);
}

/** Returns a child of the provided session, which lasts as long as the component. */
export function useScope(name?: string): Current {
  const { scope, attach } = createOwnScope(useSession(), name, createUniqueId());
  onEach(() => scope, attach);
  onCleanup(scope.dispose);
  return scope as Current;
}

/**
 * Returns an accessor to a shallow copy of what `read` returns. It updates when what `read` watched
 * fires, and when a prop or signal that it used changes.
 *
 * @example
 * const total = createWatch(cart.total);
 */
export function createWatch<Value>(...args: ReadArguments<Value>): () => Value;
/**
 * Returns an accessor that updates when `flags` fire. It gives a shallow copy of what `read`
 * returns, or the count.
 *
 * @example
 * const rows = createWatch("rows", () => store.rows);
 */
export function createWatch<Value = number, Name extends string = RegisteredName>(
  ...args: WatchArguments<Value, Name>
): () => NoInfer<Value>;
export function createWatch(...args: unknown[]): () => unknown {
  const query = checkFlags(toQuery(args, useSession));
  const options = { equals: false as const, ownedWrite: true };
  const [track, notify] = createSignal(undefined, options);
  // Not sync, because Solid 1 updates the page on each call.
  const view: View = { _name: "createWatch", _sync: false, _notify: notify };
  const reading = createMemo(() => (track(), take(view, query)));
  onEach(reading, (taken) => show(view, taken));
  onCleanup(() => hide(view));
  return () => valueOf(reading());
}
