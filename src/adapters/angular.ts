import { computed, DestroyRef, inject, InjectionToken, signal, untracked } from "@angular/core";
import type { Provider, Signal } from "@angular/core";
import { getSession, type RegisteredName, type Session } from "gargoyle-flags";
import { countOf, listen, valueOf, type WatchArguments } from "./shared.js";

const SESSION = /* @__PURE__ */ new InjectionToken<ReturnType<typeof getSession>>("Session");

/** Returns a provider of `session`, for the `providers` of an app, a route or a component. */
export function provideSession(session: Session): Provider {
  return { provide: SESSION, useValue: session };
}

/** Returns the provided session, else `getSession()`. Needs an injection context. */
export function injectSession(): ReturnType<typeof getSession> {
  return inject(SESSION, { optional: true }) ?? getSession();
}

/**
 * Returns a signal that updates when `flags` fire. It holds a shallow copy of what `read` returns,
 * or the count. Needs an injection context.
 *
 * @example
 * rows = injectWatch("rows", () => store.rows);
 */
export function injectWatch<Value = number, Name extends string = RegisteredName>(
  ...[flags, read, given]: WatchArguments<Value, Name>
): Signal<NoInfer<Value>> {
  const destroyRef = inject(DestroyRef);
  const session: Session = given ?? injectSession();
  const count = signal(countOf(session, flags));
  // Angular forbids writes inside a template or `computed`, but a trigger may come from anywhere.
  const update = (): void => untracked(() => count.set(countOf(session, flags)));
  destroyRef.onDestroy(
    listen(session, flags, Infinity, update, { sync: true, name: session.ns("injectWatch") }),
  );
  return computed(() => valueOf(session, read, count()), { equal: () => false });
}
