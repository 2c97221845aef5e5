// What every adapter's watch function is made of. A render takes a reading, which subscribes
// nothing. Only once the framework has committed to a reading does the view listen to its sources.
import { untrack } from "gargoyle-flags";
import type { Flags, getSession, Session, Stop } from "gargoyle-flags";
import { collect, context, isStale, subscribe } from "../../internal/index.js";
import type { Query, Reading, Scope, Source, View, ViewHooks } from "../../internal/index.js";
import { copyOf } from "../../data/shallow.js";

/** The arguments of the function-first form. */
export type ReadArguments<Value> = [read: () => Value, session?: Session | undefined];

/** The arguments of the listed form. A given session supplies the flag names, else `Register` does. */
export type WatchArguments<Value, Name extends string> = [
  flags: Flags<NoInfer<Name>>,
  read?: (() => Value) | undefined,
  session?: Session<Name> | undefined,
];

export function toQuery([first, second, third]: unknown[], provided: () => Session): Query {
  return (typeof first === "function"
    ? [second ?? provided(), first]
    : [third ?? provided(), second, first]) as unknown as Query;
}

/** For a view whose first reading comes later. An unknown flag must fail at the call. */
export function checkFlags(query: Query): Query {
  if (2 in query) untrack(() => query[0].watch(query[2]!));
  return query;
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
  const reading = collect(scope, 2 in query ? readListed : read!) as Reading;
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
  // An observer may mount a component, and must not own its subscription.
  const stop = untrack(() =>
    scope.on([], () => void view._notify!(), { sync: view._sync, name: scope.ns(view._name) }),
  );
  // The public API cannot listen to a derived value.
  if (!scope.disposed) for (const source of sources) subscribe(scope._last!, source);
  return stop;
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
