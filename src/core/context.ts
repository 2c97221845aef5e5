import { checkType } from "./errors.js";
import type { Cause, Scope, Subscriber, Watcher } from "./nodes.js";

/** What is running right now, and the clocks that all sessions share. */
export interface Context {
  /** The scope of the running watcher, derived value or `run`. */
  _scope?: Scope | undefined;
  /** The observer or derived value that `watch` subscribes. */
  _subscriber?: Subscriber | undefined;
  _watcher?: Watcher | undefined;
  /** The trigger that is being delivered or announced. */
  _cause?: Cause | undefined;
  _defaultSession?: Scope | undefined;
  /** Installed by `withSession`, to keep a session across `await`. */
  _asyncStorage?: {
    getStore(): Scope | undefined;
    run<Result>(scope: Scope | undefined, fn: () => Result): Result;
  };
  /** Advances whenever a flag may have a subscriber that is neither waiting nor stale. */
  _version: number;
  /** Advances whenever a stale derived value may have such a subscriber, which is rare. */
  _epoch: number;
  /** Advances with each outermost delivery. */
  _round: number;
}

/** Global, so that all copies of the package in a process act as one. */
export const context: Context = ((globalThis as Record<symbol, Context | undefined>)[
  Symbol.for("gargoyle-flags")
] ??= { _version: 1, _epoch: 1, _round: 0 });

/** Calls `fn` with the given things marked as running. */
export function enter<Result>(
  fn: () => Result,
  scope: Scope | undefined,
  watcher: Watcher | undefined,
  subscriber?: Subscriber,
): Result {
  const { _scope: outerScope, _watcher: outerWatcher, _subscriber: outerSubscriber } = context;
  context._scope = scope;
  context._watcher = watcher;
  context._subscriber = subscriber;
  try {
    // Without this, an async watcher would resume in the session of whoever triggered it.
    return context._asyncStorage && watcher ? context._asyncStorage.run(scope, fn) : fn();
  } finally {
    context._scope = outerScope;
    context._watcher = outerWatcher;
    context._subscriber = outerSubscriber;
  }
}

/** Whether the caller is itself being called by the library. */
export function isNested(): unknown {
  return context._watcher || context._subscriber || context._cause;
}

/**
 * Calls `fn` and returns its result. The running observer or derived value neither subscribes to
 * what `fn` watches, nor owns the watchers and scopes that it creates.
 */
export function untrack<Result>(fn: () => Result): Result {
  checkType(fn, "function", "fn");
  return enter(fn, context._scope, context._watcher);
}
