// What `useOn` is made of. A component may subscribe many times in its life, and across them all
// its listener must hear of each trigger once.
import type { Flags, Listener, ListenerOptions, Session, Stop } from "gargoyle-flags";
import { checkFunction, collect, listenToSources, valueOf } from "../../internal/index.js";
import type { Flag, WrapperCleanUp } from "../../internal/index.js";
import type { Binding } from "./session.js";

/** The arguments of `useOn`. A given session supplies the flag names, else `Register` does. */
export type OnArguments<Name extends string> = [
  flags: Flags<NoInfer<Name>>,
  listener: Listener,
  options?: (ListenerOptions & { session?: Session<Name> | undefined }) | undefined,
];

/** Flags of a session, with their counts at the render that first asked for them. */
export interface Target extends Binding {
  signal: AbortSignal | undefined;
  counts: Map<Flag, number>;
}

/** What lasts from one subscription to the next. */
export interface Hearing {
  /** The counts at the listener's last call, or else at the first render. */
  heard: Map<Flag, number>;
  target?: Target;
  /** Whether a `once` listener has had its call for that target. */
  isSpent?: boolean;
  /** The work of a debounced, throttled or `latest` call, until it is done. A stop cancels it. */
  unfinished?: Promise<unknown> | undefined;
}

function countsOf(flags: Iterable<Flag>): Map<Flag, number> {
  return new Map([...flags].map((flag) => [flag, flag._count]));
}

export function toTarget(binding: Binding, flags: Flags<string>, signal?: AbortSignal): Target {
  const found = collect(binding.session, () => binding.session.watch(flags));
  valueOf(found);
  return { ...binding, signal, counts: countsOf(found._sources as Flag[]) };
}

/** Checks the user's listener, and gives its watcher a name. */
export function withName(listener: Listener, options?: ListenerOptions): ListenerOptions {
  checkFunction(listener, "listener");
  return { ...options, name: options?.name ?? (listener.name || "useOn") };
}

/** Whether a trigger came, or work was cancelled, while the component was not subscribed. */
function hasMissed(hearing: Hearing, target: Target): boolean {
  if (hearing.unfinished) return true;
  if (hearing.isSpent) return false;
  const known = new Map([...target.counts, ...hearing.heard]);
  return [...known].some(([flag, count]) => flag._count !== count);
}

/** Subscribes `listener`, and calls it at once if it has missed a trigger. */
export function listen(
  hearing: Hearing,
  target: Target,
  listener: Listener,
  options: ListenerOptions,
): Stop {
  const immediate = options.immediate || hasMissed(hearing, target);
  if (hearing.isSpent && hearing.target === target && !immediate) return () => {};
  hearing.heard = countsOf(target.counts.keys());
  hearing.target = target;
  hearing.isSpent = false;

  let isStopped = false;
  function hear(): unknown {
    hearing.heard = countsOf(target.counts.keys());
    hearing.isSpent = options.once === true;
    const result = target.session.run(listener);
    const work = (result as WrapperCleanUp | undefined)?._work;
    hearing.unfinished = work;
    const finish = (): void => {
      if (!isStopped && hearing.unfinished === work) hearing.unfinished = undefined;
    };
    work?.then(finish, finish);
    return result;
  }

  const stop = listenToSources(target.owner, target.counts.keys(), hear, { ...options, immediate });
  return () => {
    isStopped = true;
    stop();
  };
}
