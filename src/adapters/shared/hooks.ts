// What React and Preact share. Each passes in its own hooks.
import type { Listener, Session, Stop } from "gargoyle-flags";
import { isSameList } from "../../data/contents.js";
import { isStale, type Query, type Reading, type View } from "../../internal/index.js";
import { listen, toTarget, withName } from "./listening.js";
import type { Hearing, OnArguments, Target } from "./listening.js";
import type { Take } from "./view.js";

type UseState = <Value>(make: () => Value) => [Value, (next: Value) => void];
type UseEffect = (effect: () => Stop | void, dependencies?: unknown[]) => void;

/** The hooks and the timing of one framework. */
export interface Renderer {
  useState: UseState;
  /** Runs at each commit, in a hidden tree too, before any other effect. */
  useEarlyEffect: UseEffect;
  /** Runs during a commit, and may ask for renders. */
  useCommitEffect: (effect: () => void, dependencies: unknown[]) => void;
  /** The kind of effect in which to subscribe. */
  useEffect: UseEffect;
  afterTick: (task: () => void) => void;
}

interface RenderReading extends Reading {
  /** The parts of its query, as a list of flags may be edited later. */
  _asked?: unknown[];
}

/** Takes a reading, unless the last one is of the same query and nothing has fired. */
export function takeForRender(view: View, query: Query, take: Take): Reading {
  const { session, read, flags } = query;
  const asked = Array.isArray(flags) ? [session, read, flags].flat() : [session, read, flags];
  const last: RenderReading | undefined = view._last;
  if (last?._asked && isSameList(asked, last._asked) && !isStale(last)) return last;
  const reading: RenderReading = take(view, query);
  reading._asked = asked;
  return reading;
}

function identityOf({ session, signal, counts }: Target): unknown[] {
  // A disposed session makes up a new flag for each unknown name.
  return [session, signal, ...(session.disposed ? [] : counts.keys())];
}

/** Listens while mounted. */
export function useListener(
  { useState, useEarlyEffect, useEffect }: Renderer,
  provided: Session,
  [flags, listener, options]: OnArguments<string>,
): void {
  const named = withName(listener, options);
  const asked = toTarget(options?.session ?? provided, flags, options?.signal);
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
