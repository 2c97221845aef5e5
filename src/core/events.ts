// Telling the outside what happened, without losing an error on the way.
import { context, enter, isNested } from "./context.js";
import type { Cause, Scope, Watcher } from "./records.js";
import { soon } from "./soon.js";
import type { SessionEvents } from "./types.js";

/** The event being emitted, and those that its handlers caused. They queue, as recursion could overflow. */
const emissions: (() => void)[] = [];

export function isEmitting(): boolean {
  return emissions.length > 0;
}

function hasHandler(scope: Scope, type: keyof SessionEvents | "*"): boolean {
  const handlers = scope.events.all.get(type);
  return handlers !== undefined && handlers.length > 0;
}

/** Whether a handler would get this event. Callers ask first, so that they build no event in vain. */
export function isHeard(scope: Scope, type: keyof SessionEvents): boolean {
  return scope.events.all.size > 0 && (hasHandler(scope, type) || hasHandler(scope, "*"));
}

function emitAll(): void {
  const outerCause = context._cause;
  if (!outerCause) context._round++;
  try {
    for (const emission of emissions) emission();
  } finally {
    context._cause = outerCause;
    emissions.length = 0;
  }
}

export function emit<Type extends keyof SessionEvents>(
  scope: Scope,
  watcher: Watcher | undefined,
  type: Type,
  event: SessionEvents[Type],
  cause: Cause | undefined = context._cause,
): void {
  const emission = (): void => {
    context._cause = cause;
    try {
      // Handlers are untracked. The tools learn from the frame whom the event is about.
      enter({ _scope: scope, _watcher: watcher }, () => scope.events.emit(type, event));
    } catch (error) {
      if (type === "error") hold(scope, error);
      else report(scope, error);
    }
  };
  const isInsideHandler = isEmitting();
  emissions.push(emission);
  if (!isInsideHandler) emitAll();
}

/** Hands an error to the handlers, or holds it for `throwUnhandled`. */
export function report(
  scope: Scope,
  error: unknown,
  watcher?: Watcher,
  cause: Cause | undefined = context._cause,
): void {
  if (!hasHandler(scope, "error")) hold(scope, error);
  if (isHeard(scope, "error")) {
    emit(scope, watcher, "error", {
      error,
      watcher: watcher?._name,
      flag: cause?._flag._name,
      scope: scope.path,
    });
  }
}

/** Keeps an error for the current `trigger`, `flush` or stop to throw. Failing that, a microtask throws it. */
export function hold(scope: Scope, error: unknown): void {
  scope._unhandled.push(error);
  soon(() => throwUnhandled(scope));
}

export function asOneError(errors: unknown[]): unknown {
  if (errors.length === 1) return errors[0];
  return new AggregateError(errors, "Several watchers failed. See this error's list of errors.");
}

/** Throws the held errors, but not into a running watcher or derived value, which they would cut short. */
export function throwUnhandled(scope: Scope): void {
  if (scope._unhandled.length === 0 || isNested()) return;
  const errors = scope._unhandled.splice(0);
  throw asOneError(errors);
}

/** Counts `promise` as a run in flight. If no handler takes its error, that is an unhandled rejection. */
export async function follow(watcher: Watcher, promise: unknown): Promise<void> {
  const cause = context._cause;
  watcher._scope._queue._pending++;
  watcher._runsInFlight ??= 0;
  watcher._runsInFlight++;
  try {
    await promise;
  } catch (error) {
    report(watcher._scope, error, watcher, cause);
  }
  watcher._scope._queue._pending--;
  watcher._runsInFlight--;
  watcher._scope.flush();
}
