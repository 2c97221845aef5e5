// What React and Preact share. Each passes in its own hooks.
import type { Listener, Session, Stop } from "gargoyle-flags";
import { isSameList } from "../../data/contents.js";
import { isStale, type Query, type Reading, type View } from "../../internal/index.js";
import { listen, toTarget, withName } from "./listening.js";
import type { Hearing, OnArguments, Target } from "./listening.js";
import type { Take } from "./view.js";

export type UseState = <Value>(make: () => Value) => [Value, (next: Value) => void];
export type UseEffect = (effect: () => Stop | void, dependencies?: unknown[]) => void;

export interface HookView extends View {
  /** The parts of the last reading's query, as a list of flags may be edited later. */
  _asked?: unknown[];
}

/** Takes a reading, unless the last one is of the same query and nothing has fired. */
export function takeForRender(view: HookView, query: Query, take: Take): Reading {
  const { session, read, flags } = query;
  const asked: unknown[] = Array.isArray(flags)
    ? [session, read, ...(flags as unknown[])]
    : [session, read, flags];
  const last = view._last;
  if (last && isSameList(asked, view._asked ?? []) && !isStale(last)) return last;
  view._asked = asked;
  return take(view, query);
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
