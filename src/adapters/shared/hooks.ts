// What React and Preact share. Each passes in its own hooks.
import type { Listener, Stop } from "gargoyle-flags";
import { isSameList } from "../../data/contents.js";
import { isStale, type Query, type Reading, type View } from "../../internal/index.js";
import { listen, toTarget, withName } from "./listening.js";
import type { Hearing, OnArguments, Target } from "./listening.js";
import { bind, type Provided } from "./session.js";
import type { Take } from "./view.js";

type UseState = <Value>(make: () => Value) => [Value, (next: Value) => void];
type UseEffect = (effect: () => Stop | void, dependencies?: unknown[]) => void;

/** The hooks and the timing of one framework. */
export interface Renderer {
  useState: UseState;
  /** Runs at each commit, in a hidden tree too, before any other effect. */
  useEarlyEffect: UseEffect;
  /** Runs during a commit, and may ask for renders. */
  useCommitEffect: (effect: () => void, dependencies?: unknown[]) => void;
  /** The kind of effect in which to subscribe. */
  useEffect: UseEffect;
  afterTick: (task: () => void) => void;
}

function isSameQuery(first: Query, second: Query): boolean {
  if (first.read !== second.read || first.session !== second.session) return false;
  if (first.owner !== second.owner) return false;
  const [old, now] = [first.flags, second.flags];
  return Array.isArray(old) && Array.isArray(now) ? isSameList(old, now) : old === now;
}

/** Takes a reading, unless the last one is of the same query and nothing has fired. */
export function takeForRender(view: View, query: Query, take: Take): Reading {
  const last = view._last;
  if (last !== undefined && isSameQuery(query, last._query) && !isStale(last)) return last;
  // The caller may edit its list later.
  if (Array.isArray(query.flags)) query.flags = query.flags.slice();
  return take(view, query);
}

function identityOf({ owner, signal, counts }: Target): unknown[] {
  // A disposed session makes up a new flag for each unknown name.
  return [owner, signal, ...(owner.disposed ? [] : counts.keys())];
}

/** Listens while mounted. */
export function useListener(
  { useState, useEarlyEffect, useEffect }: Renderer,
  provided: Provided,
  [flags, listener, options]: OnArguments<string>,
): void {
  const named = withName(listener, options);
  const binding = bind(options?.session, () => provided);
  const asked = toTarget(binding, flags, options?.signal);
  const [state] = useState((): Hearing & { newest: Listener } => ({
    heard: asked.counts,
    newest: listener,
  }));
  const target =
    state.target && isSameList(identityOf(state.target), identityOf(asked)) ? state.target : asked;
  useEarlyEffect(() => {
    state.newest = listener;
  });
  useEffect(() => listen(state, target, () => state.newest(), named), [target]);
}

/** Like a memo, but in the component's state, which a hot reload leaves alone. */
export function useKept<Value>(useState: UseState, make: () => Value, inputs: unknown[]): Value {
  const [kept, keep] = useState(() => ({ inputs, value: make() }));
  if (isSameList(kept.inputs, inputs)) return kept.value;
  const value = make();
  keep({ inputs, value });
  return value;
}
