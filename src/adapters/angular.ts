import { computed, DestroyRef, inject, InjectionToken, signal, untracked } from "@angular/core";
import type { Provider, Signal } from "@angular/core";
import { getSession, type RegisteredName, type Session, type Store } from "gargoyle-flags";
import { checkFunction, scopeOf, type View } from "../internal/index.js";
import { createOwnScope } from "./shared/own-scope.js";
import { checkFlags, hide, show, take, toQuery, valueOf } from "./shared/view.js";
import type { Current, ReadArguments, WatchArguments } from "./shared/view.js";

const SESSION = /* @__PURE__ */ new InjectionToken<Current>("Session");

/** While a provider's function runs, its own injector has no session yet, so the parent's serves. */
let isProviding = false;

function makeSession(make: () => Session): Session {
  const wasProviding = isProviding;
  isProviding = true;
  try {
    const session = scopeOf(make());
    inject(DestroyRef).onDestroy(session.dispose);
    return session;
  } finally {
    isProviding = wasProviding;
  }
}

/**
 * Returns a provider of `session`, for the `providers` of an app, a route or a component. A function
 * makes a session for each injector, which disposes it at its end.
 *
 * @example
 * providers: [provideSession(() => injectScope("counter"))]
 */
export function provideSession(session: Session | (() => Session)): Provider {
  return typeof session === "function"
    ? { provide: SESSION, useFactory: () => makeSession(session) }
    : { provide: SESSION, useValue: session };
}

/** Returns the provided session, else `getSession()`. Needs an injection context. */
export function injectSession(): Current {
  return inject(SESSION, { optional: true, skipSelf: isProviding }) ?? getSession();
}

/** Returns the provided session's `store`. Needs an injection context. */
export function injectStore<Value>(store: Store<Value>): Value {
  checkFunction(store, "store");
  return store(injectSession());
}

/** Returns a child of the provided session, which lasts as long as the component or injector. */
export function injectScope(name?: string): Current {
  const { scope, attach } = createOwnScope(injectSession(), name);
  inject(DestroyRef).onDestroy(scope.dispose);
  attach();
  return scope as Current;
}

/**
 * Returns a signal of a shallow copy of what `read` returns. It updates when what `read` watched
 * fires, and when an input or signal that it used changes. Needs an injection context.
 *
 * @example
 * total = injectWatch(this.cart.total);
 */
export function injectWatch<Value>(...args: ReadArguments<Value>): Signal<Value>;
/**
 * Returns a signal that updates when `flags` fire. It holds a shallow copy of what `read` returns,
 * or the count. Needs an injection context.
 *
 * @example
 * rows = injectWatch("rows", () => store.rows);
 */
export function injectWatch<Value = number, Name extends string = RegisteredName>(
  ...args: WatchArguments<Value, Name>
): Signal<NoInfer<Value>>;
export function injectWatch(...args: unknown[]): Signal<unknown> {
  const query = checkFlags(toQuery(args, injectSession));
  const triggers = signal({});
  // Angular forbids writes inside a template or `computed`, but a trigger may come from anywhere.
  const view: View = {
    _name: "injectWatch",
    _sync: true,
    _notify: () => untracked(() => triggers.set({})),
    _isUpdating: () => !reading(),
  };
  let isAlive = true;
  inject(DestroyRef).onDestroy(() => {
    isAlive = false;
    hide(view);
  });
  // It first reads when it is first used, by when the inputs are set.
  const reading = computed(() => {
    triggers();
    const taken = take(view, query);
    if (isAlive) show(view, taken);
    return taken;
  });
  return computed(() => valueOf(reading()), { equal: () => false });
}
