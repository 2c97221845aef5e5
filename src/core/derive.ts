import { context } from "./context.js";
import { checkType, createError } from "./errors.js";
import { runTracked, track } from "./links.js";
import type { Derived, Scope } from "./nodes.js";

export function derive<Value>(scope: Scope, fn: () => Value): () => Value {
  checkType(fn, "function", "fn");
  const derived: Derived = {
    _first: undefined,
    _last: undefined,
    _activeLink: undefined,
    _scope: scope,
    _links: undefined,
    _tracking: false,
    _staleSince: context._epoch,
  };
  let outcome: unknown;
  let failed: boolean;

  return (): Value => {
    track(derived);
    if (derived._tracking) {
      throw createError("LOOP", `Derived value ${fn.name} reads itself. Break the cycle`);
    }
    if (derived._staleSince) {
      // Marked before the run, so that a trigger during it makes the value stale again.
      derived._staleSince = 0;
      try {
        outcome = runTracked(derived, fn, context._watcher);
        failed = false;
      } catch (error) {
        outcome = error;
        failed = true;
      }
    }
    if (failed) throw outcome;
    return outcome as Value;
  };
}
