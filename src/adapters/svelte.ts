import { getSession, type RegisteredName, type Session, type Store } from "gargoyle-flags";
import { getContext, onDestroy, setContext } from "svelte";
import * as stores from "svelte/store";
import { checkFunction, type Query, type Reading, type View } from "../internal/index.js";
import { createOwnScope } from "./shared/own-scope.js";
import { checkFlags, hide, show, take, toQuery, valueOf } from "./shared/view.js";
import type { Current, ReadArguments, WatchArguments } from "./shared/view.js";

const SESSION = /* @__PURE__ */ Symbol.for("gargoyle-flags");

/** Gives `session` to this component and those below it, and returns it. */
export function provideSession<Provided extends Session>(session: Provided): Provided {
  return setContext(SESSION, session);
}

/** Returns the provided session, else `getSession()`. */
export function useSession(): Current {
  try {
    return getContext(SESSION) ?? getSession();
  } catch {
    // Svelte throws outside a component, and has no way to ask first.
    return getSession();
  }
}

/** Returns the provided session's `store`. */
export function useStore<Value>(store: Store<Value>): Value {
  checkFunction(store, "store");
  return store(useSession());
}

/** Returns a child of the provided session, which lasts as long as the component. */
export function useScope(name?: string): Current {
  const { scope, attach } = createOwnScope(useSession(), name);
  // Svelte destroys its components on a server too.
  onDestroy(scope.dispose);
  attach();
  return scope as Current;
}

/** Looked up at run time, as an import of what Svelte 4 lacks would break its builds. */
const runes = /* @__PURE__ */ Object(stores) as typeof stores;

/** Takes the view's readings in an effect, so that they follow props too. A server has no effects. */
function followProps(view: View, query: Query): stores.Readable<Reading> {
  const triggers = runes.fromStore(
    runes.readable({}, (set) => {
      const notify = view._notify!;
      view._notify = () => set({});
      return () => (view._notify = notify);
    }),
  );
  return runes.toStore(() => (triggers.current, take(view, query)));
}

/**
 * Returns a store of a shallow copy of what `read` returns. It updates when what `read` watched
 * fires and, in Svelte 5, when a prop or state that it used changes.
 *
 * @example
 * const total = watchStore(cart.total);
 */
export function watchStore<Value>(...args: ReadArguments<Value>): stores.Readable<Value>;
/**
 * Returns a store that updates when `flags` fire. It holds a shallow copy of what `read` returns,
 * or the count.
 *
 * @example
 * const rows = watchStore("rows", () => store.rows);
 */
export function watchStore<Value = number, Name extends string = RegisteredName>(
  ...args: WatchArguments<Value, Name>
): stores.Readable<NoInfer<Value>>;
export function watchStore(...args: unknown[]): stores.Readable<unknown> {
  const query = checkFlags(toQuery(args, useSession));
  return {
    subscribe(run) {
      const update = (reading: Reading = take(view, query)): void => {
        // A read that throws at the start leaves the caller nothing to unsubscribe with.
        if (view._stop || !reading._failed) show(view, reading);
        run(valueOf(reading));
      };
      // Not sync, because each call reads.
      const view: View = { _name: "watchStore", _sync: false, _notify: update };
      const stop =
        query[2] || !runes.toStore ? update() : followProps(view, query).subscribe(update);
      return () => {
        stop?.();
        hide(view);
      };
    },
  };
}
