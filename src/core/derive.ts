import { context } from "./context.js";
import { checkFunction, createError } from "./errors.js";
import { runTracked, track } from "./links.js";
import type { Derived, Scope } from "./nodes.js";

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
  };
  let outcome: unknown;
  let failed: boolean;

  return (): Value => {
    track(derived);
    if (derived._subscriber) {
      throw createError("LOOP", `derive(${fn.name}) must not read itself`);
    }
    if (derived._staleSince) {
      // Marked before the run, so that a trigger during it makes the value stale again.
      derived._staleSince = 0;
      try {
        outcome = runTracked(derived, fn);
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
