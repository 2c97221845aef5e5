import {
  computed,
  DestroyRef,
  ElementRef,
  inject,
  InjectionToken,
  signal,
  untracked,
} from "@angular/core";
import type { Provider, Signal } from "@angular/core";
import {
  createSession,
  type RegisteredName,
  type Session,
  type Snapshot,
  type Store,
} from "gargoyle-flags";
import { attach, scopeOf, valueOf } from "../internal/index.js";
import { createComponentScope } from "./shared/component-scope.js";
import { SNAPSHOT, WATCH } from "./shared/kinds.js";
import { getStore, noteProvider, ownerOf, sessionOf, shareKey } from "./shared/session.js";
import type { CurrentSession, Provided } from "./shared/session.js";
import { checkFlags, commit, readOrKeep, toQuery, unsubscribe } from "./shared/view.js";
import type { ReadArguments, SnapshotArguments, WatchArguments } from "./shared/view.js";
import type { AdapterView, ViewKind } from "./shared/view.js";

const tokens = /* @__PURE__ */ shareKey(InjectionToken, () => ({
  session: new InjectionToken<Session>("Session"),
  /** One for each injector that makes its session. Until it has, its parent's session serves it. */
  making: new InjectionToken<{ isUnderWay: boolean }>("Making a session"),
}));

function makeSession(make: () => Session): Session {
  const making = inject(tokens.making);
  making.isUnderWay = true;
  try {
    const session = scopeOf(make());
    inject(DestroyRef).onDestroy(session.dispose);
    noteProvider(session);
    return session;
  } finally {
    making.isUnderWay = false;
  }
}

/**
 * Returns a provider of `session`, for the `providers` of an app, a route or a component. With none, or
 * with a function, each injector makes a session of its own, and disposes it at its end.
 *
 * @example
 * providers: [provideSession(() => injectScope("counter"))]
 */
export function provideSession(session: Session | (() => Session) = createSession): Provider {
  if (typeof session !== "function") {
    noteProvider(session);
    return { provide: tokens.session, useValue: session };
  }
  return [
    { provide: tokens.making, useFactory: () => ({ isUnderWay: false }) },
    { provide: tokens.session, useFactory: () => makeSession(session) },
  ];
}

function findProvided(): Provided {
  const skipSelf = inject(tokens.making, { optional: true })?.isUnderWay ?? false;
  return inject(tokens.session, { optional: true, skipSelf }) ?? "no provider";
}

/** Returns the provided session, else `getSession()`. Needs an injection context. */
export function injectSession(): CurrentSession {
  return sessionOf(findProvided());
}

/** Returns the provided session's `store`. Needs an injection context. */
export function injectStore<Value>(store: Store<Value>): Value {
  return getStore(store, findProvided());
}

/** Returns a child of the provided session, which lasts as long as the component or injector. */
export function injectScope(name?: string): CurrentSession {
  const scope = createComponentScope(ownerOf(findProvided()), name);
  inject(DestroyRef).onDestroy(scope.dispose);
  attach(scope);
  return scope as CurrentSession;
}

function injectView(name: string, kind: ViewKind, args: unknown[]): Signal<unknown> {
  const query = checkFlags(toQuery(kind, args, findProvided));
  const triggers = signal({});
  const view: AdapterView = {
    _name: name,
    _kind: kind,
    _component: inject(ElementRef, { optional: true })?.nativeElement,
    _sync: true,
    // Angular forbids writes inside a template or `computed`, but a trigger may come from anywhere.
    _notify: () => untracked(() => triggers.set({})),
    _isUpdating() {
      reading();
      return false;
    },
  };
  let isAlive = true;
  inject(DestroyRef).onDestroy(() => {
    isAlive = false;
    unsubscribe(view);
  });
  // It first reads when it is first used, by when the inputs are set.
  const reading = computed(() => {
    triggers();
    const newest = readOrKeep(view, query, view._last);
    if (isAlive) commit(view, newest);
    return newest;
  });
  return computed(() => valueOf(reading()), { equal: () => false });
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
  return injectView("injectWatch", WATCH, args);
}

/**
 * Returns a signal of a snapshot of what `read` returns. It updates when what `read` watched fires, and only if the
 * contents have changed. Needs an injection context.
 *
 * @example
 * total = injectSnapshot(this.cart.total);
 */
export function injectSnapshot<Value>(...args: ReadArguments<Value>): Signal<Snapshot<Value>>;
/**
 * Returns a signal of a snapshot of what `read` returns. It updates when `flags` fire, and only if the contents
 * have changed. Needs an injection context.
 *
 * @example
 * rows = injectSnapshot("rows", () => store.rows);
 */
export function injectSnapshot<Value, Name extends string = RegisteredName>(
  ...args: SnapshotArguments<Value, Name>
): Signal<Snapshot<Value>>;
export function injectSnapshot(...args: unknown[]): Signal<unknown> {
  return injectView("injectSnapshot", SNAPSHOT, args);
}
