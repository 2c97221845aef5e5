// `useOn` for React and Preact, whose arguments are new at each render.
import type { Listener } from "gargoyle-flags";
import { isSameList } from "../../data/contents.js";
import { subscribeListener, toTarget, withName } from "../shared/component-listener.js";
import type { ListenerState, OnArguments, Target } from "../shared/component-listener.js";
import { bind, type Provided } from "../shared/session.js";
import type { Framework } from "./framework.js";

function identityOf({ owner, signal, counts }: Target): unknown[] {
  // A disposed session makes up a new flag for each unknown name.
  return owner.disposed ? [owner, signal] : [owner, signal, ...counts.keys()];
}

export function useListener(
  { useState, useEarlyEffect, useEffect }: Framework,
  provided: Provided,
  [flags, listener, options]: OnArguments<string>,
): void {
  const namedOptions = withName(listener, options);
  const binding = bind(options?.session, () => provided);
  const wanted = toTarget(binding, flags, options?.signal);
  const [state] = useState((): ListenerState & { newest: Listener } => ({
    heardCounts: wanted.counts,
    newest: listener,
  }));
  const old = state.target;
  const target = old && isSameList(identityOf(old), identityOf(wanted)) ? old : wanted;
  useEarlyEffect(() => {
    state.newest = listener;
  });
  useEffect(() => subscribeListener(state, target, () => state.newest(), namedOptions), [target]);
}
