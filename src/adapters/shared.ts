// What every adapter needs. All of it is untracked, because an observer may mount a component, and
// must then neither depend on its flags nor own its subscription.
import { untrack } from "gargoyle-flags";
import type { Flags, Listener, ListenerOptions, Session, Stop } from "gargoyle-flags";

/** The arguments of each adapter. A given session supplies the flag names, else `Register` does. */
export type WatchArguments<Value, Name extends string> = [
  flags: Flags<NoInfer<Name>>,
  read?: (() => Value) | undefined,
  session?: Session<Name> | undefined,
];

export function countOf(session: Session, flags: Flags<string>): number {
  return untrack(() => session.watch(flags));
}

/** Frameworks compare by identity, and would miss a change inside the same collection. */
function shallowCopy(value: unknown): unknown {
  if (Array.isArray(value)) return value.slice();
  if (!value || typeof value !== "object") return value;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Map.prototype) return new Map(value as Map<unknown, unknown>);
  if (prototype === Set.prototype) return new Set(value as Set<unknown>);
  return prototype && prototype !== Object.prototype ? value : { __proto__: prototype, ...value };
}

/** What an adapter hands to its framework: the result of `read`, or else the count. */
export function valueOf<Value>(
  session: Session,
  read: (() => Value) | undefined,
  count: number,
): Value {
  return (read === undefined ? count : shallowCopy(untrack(() => session.run(read)))) as Value;
}

/**
 * Adds a listener, and calls it at once if a trigger has come since the count was `seen`.
 * A caller that cannot have missed one passes `Infinity`.
 */
export function listen(
  session: Session,
  flags: Flags<string>,
  seen: number,
  listener: Listener,
  options?: ListenerOptions,
): Stop {
  const immediate = options?.immediate || countOf(session, flags) > seen;
  return untrack(() => session.on(flags, listener, { ...options, immediate }));
}
