import { checkFunction } from "./errors.js";
import type { Cache, Cause, Frame, Scope } from "./nodes.js";

/** What is running right now, and the clocks that all sessions share. */
export interface Context {
  _frame: Frame;
  /** The trigger that is being delivered or announced. */
  _cause?: Cause | undefined;
  _defaultSession?: Scope | undefined;
  /** Installed by `withSession`: calls `fn` so that `scope`, or a watcher's, outlasts an `await`. */
  _carry?: <Result>(fn: () => Result, scope?: Scope) => Result;
  /** Installed with it: the session that was carried to here. */
  _carried?: () => Scope | undefined;
  /** Set while a read of the data must fill no cache. It answers for each stale derived value. */
  _insteadOfComputing?: ((cache: Cache, scope: Scope) => unknown) | undefined;
  /** Set during such a read, and called before it fires a flag, or starts or ends anything. */
  _beforeEffect?: (() => void) | undefined;
  /** Installed by `diagnose`, and called whenever a derived value has been computed. */
  _onCompute?: ((cache: Cache) => void) | undefined;
  /** Installed by the first provider on a server, and called at each use of a store. */
  _onStoreUse?: (id: string, root: Scope, isSessionGiven: boolean) => void;
  /** Advances whenever a flag may have a subscriber that is neither waiting nor stale. */
  _version: number;
  /** Advances whenever a stale derived value may have such a subscriber, which is rare. */
  _epoch: number;
  /** Advances with each outermost delivery. */
  _round: number;
}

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
  try {
    return context._carry === undefined ? fn() : context._carry(fn);
  } finally {
    context._frame = outer;
  }
}

/** Whether the caller is itself being called by the library. */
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
