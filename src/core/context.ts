import { checkFunction } from "./errors.js";
import type { Context, Frame } from "./records.js";

function findContext(): Context {
  const globals = globalThis as Record<symbol, Context | undefined>;
  const key = Symbol.for("gargoyle-flags");
  globals[key] ??= {
    _frame: {},
    _cause: undefined,
    _beforeEffect: undefined,
    _insteadOfComputing: undefined,
    _version: 1,
    _epoch: 1,
    _round: 0,
  };
  return globals[key];
}

/** Global, so that all copies of the package in a process act as one. */
export const context: Context = /* @__PURE__ */ findContext();

/** Calls `fn` with `frame` marked as running. */
export function enter<Result>(frame: Frame, fn: () => Result): Result {
  const outer = context._frame;
  context._frame = frame;
  let onLeave: (() => void) | undefined;
  try {
    onLeave = context._onEnter?.(fn);
    return context._carry === undefined ? fn() : context._carry(fn);
  } finally {
    context._frame = outer;
    onLeave?.();
  }
}

/** Whether a watcher or a derived value is running, or a trigger is being delivered. */
export function isNested(): boolean {
  const { _watcher, _subscriber } = context._frame;
  return _watcher !== undefined || _subscriber !== undefined || context._cause !== undefined;
}

/**
 * Calls `fn` and returns its result. The running observer or derived value neither subscribes to
 * what `fn` watches, nor owns the watchers and scopes that it creates.
 */
export function untrack<Result>(fn: () => Result): Result {
  checkFunction(fn);
  return enter({ _scope: context._frame._scope, _watcher: context._frame._watcher }, fn);
}
