// Cached values, which are computed when they are read.
import { context } from "./context.js";
import { checkFunction, createError } from "./errors.js";
import { isRunning, release, runTracked, track } from "./links.js";
import { FRESH, type Cache, type Derived, type Scope } from "./records.js";
import type { GargoyleError } from "./types.js";

type Entry = [list: Set<WeakRef<Derived>>, reference: WeakRef<Derived>];

/** Takes a derived value that has been collected off its scope's list. */
let collected: FinalizationRegistry<Entry> | undefined;

/** Lets the end of its scope find `derived`, without keeping it alive. */
function enlist(derived: Derived): void {
  const scope = derived._scope;
  const reference = new WeakRef(derived);
  scope._derivedValues ??= new Set();
  scope._derivedValues.add(reference);
  // Some mobile engines have only `WeakRef`.
  if (typeof FinalizationRegistry === "undefined") return;
  collected ??= new FinalizationRegistry(([list, gone]) => list.delete(gone));
  collected.register(derived, [scope._derivedValues, reference]);
}

/** These say when the value was read, not what its data is, and no trigger would clear them. */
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
  const derived: Derived = {
    _first: undefined,
    _last: undefined,
    _activeLink: undefined,
    _scope: scope,
    _nextLink: undefined,
    _subscriber: undefined,
    _staleSince: context._epoch,
    _age: 0,
    _cache: undefined,
  };
  const cache: Cache = { _compute: fn, _outcome: undefined, _hasFailed: false };
  enlist(derived);

  return asGetterOf(fn, () => {
    track(derived);
    if (derived._cache === undefined && derived._first !== undefined) derived._cache = cache;
    if (isRunning(derived)) {
      const name = fn.name || "anonymous";
      throw createError("LOOP", `The derived value "${name}" reads itself. Break the cycle.`);
    }
    const mustRetry = cache._hasFailed && isPassing(cache._outcome);
    if (derived._staleSince !== FRESH || mustRetry) {
      if (context._insteadOfComputing) return context._insteadOfComputing(cache, scope) as Value;
      compute(derived, cache);
    }
    if (cache._hasFailed) throw cache._outcome;
    return cache._outcome as Value;
  });
}
