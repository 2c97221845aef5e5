// The top-level functions, which act on the current session.
import { context } from "./context.js";
import { asGetterOf } from "./derive.js";
import { scopeOf } from "./identity.js";
import type { Scope } from "./records.js";
import { createSession } from "./session.js";
import type {
  Flags,
  Listener,
  ListenerOptions,
  NamesIn,
  ObserveOptions,
  RegisteredName,
  Session,
  Stop,
} from "./types.js";

function getDefault(): Scope {
  if (context._defaultSession?.disposed) context._defaultSession = undefined;
  context._defaultSession ??= scopeOf(createSession());
  return context._defaultSession;
}

function getScope(): Scope {
  return context._frame._scope ?? context._carried?.() ?? getDefault();
}

/**
 * Returns the session of the running watcher or `run`, else that of `withSession`, else a default
 * session that is made on first use.
 */
export function getSession(): Session<RegisteredName, Record<string, unknown>> {
  const current: Session = getScope();
  return current as Session<RegisteredName, Record<string, unknown>>;
}

/** Creates flags in the current session, and returns it typed with their names. */
export function init<const Given extends readonly Flags[]>(
  ...flags: Given
): Session<
  string extends RegisteredName ? NamesIn<Given, string> : RegisteredName,
  Record<string, unknown>
> {
  return getSession().init(...flags);
}

/** Fires flags in the current session. Their watchers run in a microtask, or at `flush()`. */
export function trigger(...flags: Flags[]): void {
  getSession().trigger(...flags);
}

/** Returns the trigger count, and subscribes the running `observe` or `derive`. */
export function watch(flags: Flags): number;
/** Calls `listener` after each trigger. The same as `on`. */
export function watch(flags: Flags, listener: Listener, options?: ListenerOptions): Stop;
export function watch(...args: [Flags, Listener?, (ListenerOptions | undefined)?]): number | Stop {
  return getSession().watch(...(args as [Flags]));
}

/**
 * Calls `listener`, with no arguments, after each trigger in the current session.
 *
 * @example
 * const stop = on("rows", drawTable, { immediate: true });
 */
export function on(flags: Flags, listener: Listener, options?: ListenerOptions): Stop {
  return getSession().on(flags, listener, options);
}

/**
 * Runs `fn` now, and again after a trigger of anything that it watched.
 *
 * @example
 * observe(() => {
 *   watch("rows");
 *   drawTable(store.rows);
 * });
 */
export function observe(fn: Listener, options?: ObserveOptions): Stop {
  return getSession().observe(fn, options);
}

/**
 * Returns a getter that caches the result of `fn` until a flag that it watched fires.
 *
 * @example
 * const total = derive(() => {
 *   watch("rows");
 *   return sum(store.rows);
 * });
 */
export function derive<Value>(fn: () => Value): () => Value {
  const session = getScope();
  let read = session.derive(fn);
  if (session !== context._defaultSession) return read;
  let home = session;
  let era = session._era;
  // A module's value outlives the default session, which a test or `dispose` may replace. So the getter
  // derives anew in the session that is the default now. A reader in a former default, such as a concurrent
  // test's, gets the value of its own session. `_era` (see records.ts) marks those sessions.
  return asGetterOf(fn, () => {
    const current = getScope()._root;
    // The clean-ups of a disposed default may be running, and they must still get its value.
    if (context._defaultSession?.disposed) context._defaultSession._era ??= {};
    const newHome = current._era ? current : getDefault();
    if (newHome !== home || newHome._era !== era) {
      home = newHome;
      era = home._era;
      read = home.derive(fn);
    }
    return read();
  });
}

/** Runs the current session's waiting watchers now. Does nothing inside a watcher. */
export function flush(): void {
  getSession().flush();
}
