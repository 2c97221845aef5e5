// Cached values, which are computed when they are read.
import { context } from "./context.js";
import { checkFunction, createError } from "./errors.js";
import { isRunning, release, runTracked, track } from "./links.js";
import { FRESH } from "./records.js";
import type { Cache, Derived, Reference, Scope, Wrapper } from "./records.js";
import type { GargoyleError } from "./types.js";

/**
 * A `WeakRef` keeps its target alive until the event loop turns, which in a batch job may be never.
 * So each `WeakRef` here points at a box. A computation fills the box, and the scope's end empties it.
 */
interface Box<Content> {
  _content?: Content;
}

/**
 * A weak reference to what a box holds. It must not be a closure: a minifier may move that into `derive`,
 * where it would keep the getter's variables alive.
 */
class BoxReference<Content> implements Reference<Content> {
  _weakBox: WeakRef<Box<Content>>;

  constructor(box: Box<Content>) {
    this._weakBox = new WeakRef(box);
  }

  deref(): Content | undefined {
    return this._weakBox.deref()?._content;
  }
}

/** The flags that it watches keep this record alive. So it holds its result and function only weakly. */
class DerivedRecord implements Derived {
  _first: Derived["_first"];
  _last: Derived["_last"];
  _activeLink: Derived["_activeLink"];
  _scope: Scope;
  _nextLink: Derived["_nextLink"];
  _subscriber: Derived["_subscriber"];
  _staleSince = context._epoch;
  _age = 0;
  /** Its scope's `_derivedValues` reaches this record through this box. */
  _ownBox: Box<Derived> = {};
  _weakCache: BoxReference<Cache>;

  constructor(scope: Scope, cacheBox: Box<Cache>) {
    this._scope = scope;
    this._weakCache = new BoxReference(cacheBox);
  }

  get _cache(): Cache | undefined {
    return this._weakCache.deref();
  }

  /** Each copy of the package unsets this on a value with no reader. The boxes empty if its scope has ended. */
  set _cache(_: undefined) {
    if (!this._scope.disposed) return;
    delete this._ownBox._content;
    delete this._weakCache._weakBox.deref()?._content;
  }
}

type Entry = [list: Set<Reference<Derived>>, reference: Reference<Derived>];

/** Only the getter holds its cache, so a collected cache means that the getter is gone. */
let collected: FinalizationRegistry<Entry> | undefined;

function drop([list, reference]: Entry): void {
  list.delete(reference);
  const derived = reference.deref();
  if (!derived) return;
  derived._isDropped = true;
  release(derived);
}

/** Arranges to release `derived` when its scope ends or its getter is collected. It holds it only weakly. */
function enlist(derived: DerivedRecord, cache: Cache): void {
  const scope = derived._scope;
  const reference = new BoxReference(derived._ownBox);
  scope._derivedValues ??= new Set();
  scope._derivedValues.add(reference);
  // Some mobile engines have only `WeakRef`.
  if (typeof FinalizationRegistry === "undefined") return;
  collected ??= new FinalizationRegistry(drop);
  collected.register(cache, [scope._derivedValues, reference]);
}

/** These errors depend on when the value was read. No trigger would clear them, so the next read retries. */
function isPassing(error: unknown): boolean {
  const code = (error as Partial<GargoyleError> | undefined)?.code;
  return code === "UNKNOWN_FLAG" || code === "LOOP";
}

function compute(derived: Derived, cache: Cache): void {
  derived._age += derived._staleSince;
  // Marked before the run, so that a trigger during it makes the value stale again.
  derived._staleSince = FRESH;
  try {
    cache._outcome = runTracked(derived, cache._compute);
    cache._hasFailed = false;
  } catch (error) {
    cache._outcome = error;
    cache._hasFailed = true;
  }
  context._onCompute?.(cache);
  if (derived._scope.disposed) release(derived);
}

/** Lets the tools show the user's code for a getter, and not ours. */
export function asGetterOf<Value>(fn: () => Value, getter: () => Value): () => Value {
  return Object.assign(getter, { _compute: fn });
}

export function derive<Value>(scope: Scope, fn: () => Value): () => Value {
  checkFunction(fn);
  (fn as Wrapper)._refuseAsRead?.();
  const cache: Cache = { _compute: fn, _outcome: undefined, _hasFailed: false };
  const cacheBox: Box<Cache> = {};
  const derived = new DerivedRecord(scope, cacheBox);
  enlist(derived, cache);

  return asGetterOf(fn, () => {
    track(derived);
    if (isRunning(derived)) {
      const name = fn.name || "anonymous";
      throw createError("LOOP", `The derived value "${name}" reads itself. Break the cycle.`);
    }
    const mustRetry = cache._hasFailed && isPassing(cache._outcome);
    if (derived._staleSince !== FRESH || mustRetry) {
      if (context._insteadOfComputing) return context._insteadOfComputing(cache, scope) as Value;
      cacheBox._content = cache;
      derived._ownBox._content = derived;
      compute(derived, cache);
    }
    if (cache._hasFailed) throw cache._outcome;
    return cache._outcome as Value;
  });
}
