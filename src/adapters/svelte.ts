import { getSession, type RegisteredName, type Session } from "gargoyle-flags";
import { getContext, setContext } from "svelte";
import type { Readable } from "svelte/store";
import { countOf, listen, valueOf, type WatchArguments } from "./shared.js";

const SESSION = /* @__PURE__ */ Symbol.for("gargoyle-flags");

/** Gives `session` to this component and those below it, and returns it. */
export function provideSession<Provided extends Session>(session: Provided): Provided {
  return setContext(SESSION, session);
}

/** Returns the provided session, else `getSession()`. */
export function useSession(): ReturnType<typeof getSession> {
  try {
    return getContext(SESSION) ?? getSession();
  } catch {
    // Svelte throws outside a component, and has no way to ask first.
    return getSession();
  }
}

/**
 * Returns a store that updates when `flags` fire. It holds a shallow copy of what `read` returns,
 * or the count.
 *
 * @example
 * const rows = watchStore("rows", () => store.rows);
 */
export function watchStore<Value = number, Name extends string = RegisteredName>(
  ...[flags, read, given]: WatchArguments<Value, Name>
): Readable<NoInfer<Value>> {
  const session: Session = given ?? useSession();
  // An unknown flag fails here, and not at some later subscription.
  countOf(session, flags);
  return {
    subscribe(run) {
      const seen = countOf(session, flags);
      const update = (): void => void run(valueOf(session, read, countOf(session, flags)));
      update();
      // Not sync, because each call reads.
      return listen(session, flags, seen, update, { name: session.ns("watchStore") });
    },
  };
}
