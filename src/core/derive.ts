import { context } from "./context.js";
import { checkFunction, createError } from "./errors.js";
import { release, runTracked, track } from "./links.js";
import type { Derived, Scope } from "./nodes.js";
import type { GargoyleError } from "./types.js";

function createDerived(scope: Scope): Derived {
  return {
    _first: undefined,
    _last: undefined,
    _activeLink: undefined,
    _scope: scope,
    _nextLink: undefined,
    _subscriber: undefined,
    _staleSince: context._epoch,
    _age: 0,
  };
}

/** These say when the value was read, not what its data is, and no trigger would clear them. */
function isPassing(error: unknown): boolean {
  const code = (error as Partial<GargoyleError> | undefined)?.code;
  return code === "UNKNOWN_FLAG" || code === "LOOP";
}

export function derive<Value>(scope: Scope, fn: () => Value): () => Value {
  checkFunction(fn);
  const derived = createDerived(scope);
  let outcome: unknown;
  let failed: boolean;
  // Held weakly, for `dispose` to find. Those that are gone are swept out at each power of two.
  const length = (scope._derived ??= []).push(new WeakRef(derived));
  if (!(length & (length - 1))) scope._derived = scope._derived.filter((each) => each.deref());

  return (): Value => {
    track(derived);
    if (derived._subscriber) {
      throw createError("LOOP", `derive(${fn.name}) must not read itself`);
    }
    if (derived._staleSince || (failed && isPassing(outcome))) {
      derived._age += derived._staleSince;
      // Marked before the run, so that a trigger during it makes the value stale again.
      derived._staleSince = 0;
      try {
        outcome = runTracked(derived, fn);
        failed = false;
      } catch (error) {
        outcome = error;
        failed = true;
      }
      if (scope.disposed) release(derived);
    }
    if (failed) throw outcome;
    return outcome as Value;
  };
}
