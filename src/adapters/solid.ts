// Serves Solid 1 and 2, whose signatures differ. Each call below is valid in both.
import {
  createSession,
  type RegisteredName,
  type Session,
  type Snapshot,
  type Store,
} from "gargoyle-flags";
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
import { attach, valueOf, type Reading } from "../internal/index.js";
import { createComponentScope } from "./shared/component-scope.js";
import { SNAPSHOT, WATCH } from "./shared/kinds.js";
import {
  getStore,
  noteProvider,
  ownerOf,
  refuseIfLost,
  sessionOf,
  shareKey,
} from "./shared/session.js";
import type { CurrentSession, Provided } from "./shared/session.js";
import {
  checkFlags,
  commit,
  readOrKeep,
  stackIfDiagnosed,
  toQuery,
  unsubscribe,
} from "./shared/view.js";
import type { ReadArguments, SnapshotArguments, WatchArguments } from "./shared/view.js";
import type { AdapterView, ViewKind } from "./shared/view.js";

/** Solid's element type, which the two majors export under different names. */
type Element = ReturnType<typeof createComponent>;

const SessionContext = /* @__PURE__ */ shareKey(createContext, () =>
  createContext<Session | null>(null),
);

/**
 * Gives `session` to the components below it, and mounts them anew when that changes. With none, it
 * makes one, which ends with it.
 */
export function SessionProvider(props: {
  session?: Session | undefined;
  children?: Element;
}): Element {
  const given = createMemo(() => props.session);
  function provide(): Element {
    const session = given() ?? createSession();
    if (!given()) onCleanup(session.dispose);
    noteProvider(session);
    // In Solid 2, a context is its own provider.
    return createComponent(SessionContext.Provider ?? SessionContext, {
      value: session,
      get children() {
        return props.children;
      },
    });
  }
  // Solid renders an accessor as it does an element.
  return createMemo(provide) as unknown as Element;
}

function findProvided(): Provided {
  if (!getOwner()) return "no component";
  return useContext(SessionContext) ?? "no provider";
}

/** Returns the provided session, else `getSession()`. */
export function useSession(): CurrentSession {
  return sessionOf(findProvided());
}

/** Returns the provided session's `store`. */
export function useStore<Value>(store: Store<Value>): Value {
  return getStore(store, refuseIfLost(findProvided()));
}

/** Calls `effect` with each value of `source`. Effects run only once committed, and on no server. */
function onEach<Value>(source: () => Value, effect: (value: Value) => void): void {
  // The second argument is the first's initial value in Solid 1, and the effect itself in Solid 2.
  function compute(last: unknown): unknown {
    if (last !== effect) return source();
    effect(source());
    return effect;
  }
  createEffect(compute, effect);
}

/** Returns a child of the provided session, which lasts as long as the component. */
export function useScope(name?: string): CurrentSession {
  const scope = createComponentScope(ownerOf(findProvided()), name, createUniqueId());
  onEach(() => scope, attach);
  onCleanup(scope.dispose);
  return scope as CurrentSession;
}

interface ReadResult {
  reading: Reading;
  /** Whether `read` has thrown, and `reading` is the one that was shown before. */
  isPostponed: boolean;
}

function createView(name: string, kind: ViewKind, args: unknown[]): () => unknown {
  const query = checkFlags(toQuery(kind, args, findProvided));
  const options = { equals: false as const, ownedWrite: true };
  const [track, notify] = createSignal(undefined, options);
  // Only the development build of Solid 1 has it.
  const component = (getOwner() as { component?: unknown } | null)?.component;
  // Not sync, because Solid 1 updates the page on each call.
  const view: AdapterView = {
    _name: name,
    _kind: kind,
    _component: component ?? stackIfDiagnosed(),
    // Solid reads at each notification, so many triggers must come as one.
    _sync: false,
    _notify: () => notify(),
  };
  let isPostponed = false;
  // Effects wait while a Suspense is first pending, so in a page it subscribes without them.
  let subscribesEarly = typeof document !== "undefined";
  let isDisposed = false;

  /** A failure waits one microtask, in which the same flush may have a parent remove the view. */
  function readOrPostponeFailure(): Reading {
    const reading = readOrKeep(view, query, view._last);
    const shown = view._shown;
    isPostponed = reading._failed && shown !== undefined && !isPostponed;
    if (!isPostponed || !shown) return reading;
    void Promise.resolve().then(() => view._notify());
    return shown;
  }

  // A transition may still run its computations after the view has been removed.
  function commitIfAlive(result: ReadResult): void {
    if (!result.isPostponed && !isDisposed) commit(view, result.reading);
  }

  // In a new object each time, as the same reading may have other sources.
  const newest = createMemo((): ReadResult => {
    track();
    const reading = readOrPostponeFailure();
    const result = { reading, isPostponed };
    if (subscribesEarly) commitIfAlive(result);
    return result;
  });
  onEach(newest, (result) => {
    subscribesEarly = false;
    commitIfAlive(result);
  });
  onCleanup(() => {
    isDisposed = true;
    unsubscribe(view);
  });
  const reading = createMemo(() => newest().reading);
  return () => valueOf(reading());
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
  return createView("createWatch", WATCH, args);
}

/**
 * Returns an accessor to a snapshot of what `read` returns. It updates when what `read` watched fires, and only if the
 * contents have changed.
 *
 * @example
 * const total = createSnapshot(cart.total);
 */
export function createSnapshot<Value>(...args: ReadArguments<Value>): () => Snapshot<Value>;
/**
 * Returns an accessor to a snapshot of what `read` returns. It updates when `flags` fire, and only if the contents
 * have changed.
 *
 * @example
 * const rows = createSnapshot("rows", () => store.rows);
 */
export function createSnapshot<Value, Name extends string = RegisteredName>(
  ...args: SnapshotArguments<Value, Name>
): () => Snapshot<Value>;
export function createSnapshot(...args: unknown[]): () => unknown {
  return createView("createSnapshot", SNAPSHOT, args);
}
