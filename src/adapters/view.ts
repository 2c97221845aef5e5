// What every adapter's watch function is made of. A render takes a reading, which subscribes
// nothing. Only once the framework has committed to a reading does the view listen to its sources.
import { untrack } from "gargoyle-flags";
import type { Flags, getSession, Session, Stop } from "gargoyle-flags";
import { collect, context, versionOf } from "../internal/index.js";
import type { Flag, Query, Reading, Scope, Source, View, ViewHooks } from "../internal/index.js";
import { copyOf } from "./copy.js";

/** The arguments of the function-first form. */
export type ReadArguments<Value> = [read: () => Value, session?: Session | undefined];

/** The arguments of the listed form. A given session supplies the flag names, else `Register` does. */
export type WatchArguments<Value, Name extends string> = [
  flags: Flags<NoInfer<Name>>,
  read?: (() => Value) | undefined,
  session?: Session<Name> | undefined,
];

export function toQuery([first, second, third]: unknown[], provided: () => Session): Query {
  if (typeof first === "function") return [(second ?? provided()) as Scope, first as () => unknown];
  const scope = (third ?? provided()) as Scope;
  // An unknown flag fails at the call, also where the first reading comes later.
  untrack(() => scope.watch(first as Flags));
  return [scope, second, first] as Query;
}

export function isStale(reading: Reading): boolean {
  return reading._version !== versionOf(reading._sources);
}

export function valueOf<Value>(reading: Reading): Value {
  if (reading._failed) throw reading._value;
  return reading._value as Value;
}

/** Takes a reading. It keeps the copy of the last one if nothing has fired and nothing differs. */
export function take(view: View, query: Query): Reading {
  const [scope, read, flags] = query;
  const old = view._last;
  const readListed = (): unknown => {
    const count = scope.watch(flags!);
    return read ? untrack(read) : count;
  };
  const reading = collect(scope, flags ? readListed : read!) as Reading;
  // It fired what it had watched, as one that fills a cache does.
  if (isStale(reading)) return take(view, query);
  reading._query = query;
  if (!reading._failed) reading._value = copyOf(reading._value, old && !isStale(old) && old._value);
  return (view._last = reading);
}

export function hide(view: View): void {
  view._stop?.();
  view._stop = undefined;
}

function listen(view: View, scope: Scope, sources: Source[]): Stop {
  // As the key of itself, a flag's or derived value's record can be given to `on` of any release.
  for (const source of sources) scope._objectFlags.set(source, source as Flag);
  // An observer may mount a component, and must not own its subscription.
  return untrack(() =>
    scope.on(sources, () => void view._notify!(), { sync: view._sync, name: scope.ns(view._name) }),
  );
}

/** Follows `reading` from now on, and catches up if it has gone stale since it was taken. */
export function show(view: View, reading: Reading, hasSameSources?: boolean): void {
  const stop = view._stop;
  view._shown = reading;
  // One that threw before it watched anything must still hear the trigger that mends it.
  if (!stop || (!hasSameSources && (reading._sources[0] || !reading._failed))) {
    view._stop = listen(view, reading._query[0], reading._sources);
    // Only now, or a disposed scope's derived value would let go of its flags in between.
    stop?.();
  }
  (context as ViewHooks)._onShow?.(view);
  if (isStale(reading)) view._notify!();
}

/** The type of `getSession()`, which `Register` decides. */
export type Current = ReturnType<typeof getSession>;
