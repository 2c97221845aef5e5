// The listener of `useOn`. A component may subscribe many times in its life, and across them all
// its listener must hear each trigger once.
import type { Flags, Listener, ListenerOptions, Session, Stop } from "gargoyle-flags";
import { checkCallback, collect, listenToSources, valueOf } from "../../internal/index.js";
import type { Flag, WrapperCleanUp } from "../../internal/index.js";
import type { Binding } from "./session.js";

/** The arguments of `useOn`. A given session supplies the flag names, else `Register` does. */
export type OnArguments<Name extends string> = [
  flags: Flags<NoInfer<Name>>,
  listener: Listener,
  options?: (ListenerOptions & { session?: Session<Name> | undefined }) | undefined,
];

/** What to subscribe to: some flags, with their counts at the render that first asked for them. */
export interface Target extends Binding {
  signal: AbortSignal | undefined;
  counts: Map<Flag, number>;
}

/** What lasts from one subscription to the next. */
export interface ListenerState {
  /** The counts at the listener's last call, or else at the first render. */
  heardCounts: Map<Flag, number>;
  target?: Target;
  /** Whether a `once` listener has had its call for that target. */
  hasRunOnce?: boolean;
  /** The work of a debounced, throttled or `latest` call, until it is done. A stop cancels it. */
  pendingWork?: Promise<unknown> | undefined;
}

function countsOf(flags: Iterable<Flag>): Map<Flag, number> {
  return new Map([...flags].map((flag) => [flag, flag._count]));
}

export function toTarget(binding: Binding, flags: Flags<string>, signal?: AbortSignal): Target {
  const found = collect(binding.session, () => binding.session.watch(flags));
  // It throws for an unknown flag.
  valueOf(found);
  return { ...binding, signal, counts: countsOf(found._sources as Flag[]) };
}

/** Checks the user's listener, and gives its watcher a name. */
export function withName(listener: Listener, options?: ListenerOptions): ListenerOptions {
  checkCallback(listener, "listener");
  return { ...options, name: options?.name ?? (listener.name || "useOn") };
}

/** Whether a trigger came, or work was cancelled, while the component was not subscribed. */
function hasMissedCall(state: ListenerState, target: Target): boolean {
  if (state.pendingWork) return true;
  if (state.hasRunOnce) return false;
  const known = new Map([...target.counts, ...state.heardCounts]);
  return [...known].some(([flag, count]) => flag._count !== count);
}

/** Subscribes `listener`, and calls it at once if it has missed a trigger. */
export function subscribeListener(
  state: ListenerState,
  target: Target,
  listener: Listener,
  options: ListenerOptions,
): Stop {
  const flags = [...target.counts.keys()];
  const immediate = options.immediate || hasMissedCall(state, target);
  if (state.hasRunOnce && state.target === target && !immediate) return () => {};
  state.heardCounts = countsOf(flags);
  state.target = target;
  state.hasRunOnce = false;

  let isStopped = false;
  function callListener(): unknown {
    state.heardCounts = countsOf(flags);
    state.hasRunOnce = options.once === true;
    const result = target.session.run(listener);
    const work = (result as WrapperCleanUp | undefined)?._work;
    state.pendingWork = work;
    const finish = (): void => {
      if (!isStopped && state.pendingWork === work) state.pendingWork = undefined;
    };
    work?.then(finish, finish);
    return result;
  }

  let isCatchingUp = immediate && !options.immediate;
  function callOrCatchUp(): unknown {
    if (!isCatchingUp) return callListener();
    isCatchingUp = false;
    try {
      return callListener();
    } catch (error) {
      // A throw from this first run would stop the listener and reach the framework. A rejection is reported.
      return Promise.reject(error as Error);
    }
  }

  const stop = listenToSources(target.owner, callOrCatchUp, {
    _listensTo: flags,
    ...options,
    immediate,
  });
  return () => {
    isStopped = true;
    stop();
  };
}
