// What React and Preact share. Each passes in its own hooks.
import type { Session, Stop } from "gargoyle-flags";
import { check, isStale, type Query, type Reading, type View } from "../../internal/index.js";
import { isSameList } from "../../data/shallow.js";
import { listen, toTarget, withName } from "./listening.js";
import type { Hearing, OnArguments, Target } from "./listening.js";
import { createOwnScope, type OwnScope } from "./own-scope.js";
import { show, take } from "./view.js";

type UseState = <Value>(make: () => Value) => [Value, (next: Value) => void];
type UseEffect = (effect: () => Stop | void, dependencies?: unknown[]) => void;

/** Takes a reading, unless the last one is of the same query and nothing has fired. */
export function takeForRender(view: View & { _key?: unknown[] }, query: Query): Reading {
  // The likely mistake is a list of dependencies, which no hook here takes.
  check(query[0]._root, "session", "a session");
  const key = Array.isArray(query[2]) ? query.flat() : query;
  if (view._key && isSameList(key, view._key) && !isStale(view._last!)) return view._last!;
  take(view, query);
  view._key = key;
  return view._last!;
}

/** Marks the shown reading as stale, which a derived value of release 0.1.0 has no age to tell. */
export function expire(view: View): void {
  view._shown!._version = -1;
}

/** Follows the reading of a committed render, with the same listener if it has the same sources. */
export function commit(view: View, reading: Reading): void {
  const old = view._shown;
  show(
    view,
    reading,
    old?._query[0] === reading._query[0] && isSameList(old._sources, reading._sources),
  );
}

function identityOf({ session, signal, counts }: Target): unknown[] {
  // A disposed session makes up a new flag for each unknown name.
  return [session, signal, ...(session.disposed ? [] : counts.keys())];
}

/** Listens while mounted. `useEarlyEffect` runs at each commit, before any `useEffect`. */
export function useListener(
  [useState, useEarlyEffect, useEffect]: [UseState, UseEffect, UseEffect],
  provided: Session,
  [flags, listener, options]: OnArguments<string>,
): void {
  const named = withName(listener, options);
  const asked = toTarget(options?.session ?? provided, flags, options?.signal);
  const [state] = useState((): Hearing & { newest: () => unknown } => ({
    heard: asked.counts,
    newest: listener,
  }));
  const target =
    state.target && isSameList(identityOf(state.target), identityOf(asked)) ? state.target : asked;
  useEarlyEffect(() => void (state.newest = listener));
  useEffect(() => listen(state, target, () => state.newest(), named), [target]);
}

/** Keeps one scope in a component's state, which a hot reload leaves alone, unlike a memo. */
export function useOwnScope(
  useState: UseState,
  parent: Session,
  name: string | undefined,
  id: string | undefined,
): OwnScope {
  const create = (): [Session, string | undefined, OwnScope] => [
    parent,
    name,
    createOwnScope(parent, name, id),
  ];
  const [state, setState] = useState(create);
  if (state[0] === parent && state[1] === name) return state[2];
  const next = create();
  setState(next);
  return next[2];
}
