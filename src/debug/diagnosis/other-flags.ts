// A derived value may be stale because it watches the wrong flag, and not because a trigger is missing.
import { context, type Cache, type Derived } from "../../internal/index.js";
import { flagsBehind, scopesUnder } from "../wiring.js";

const MAX_FLAGS_NAMED = 3;

/** Returns a `_version` by which the triggers before now can be told from those that come later. */
export function advanceClock(): number {
  context._version++;
  return context._version;
}

export function noteComputed(cache: Cache): void {
  cache._computedAt = advanceClock();
}

/** Names the latest flags that have fired since `derived` was computed, and that it does not watch. */
export function hintAtOtherFlags(derived: Derived, cache: Cache, startedAt: number): string {
  const since = cache._computedAt ?? startedAt;
  const watched = new Set(flagsBehind([derived]));
  const names = [...scopesUnder(derived._scope._root)]
    .flatMap((scope) => [...scope._flags.values()])
    .filter((flag) => flag._notifiedAt >= since && !watched.has(flag))
    .sort((first, second) => second._notifiedAt - first._notifiedAt)
    .slice(0, MAX_FLAGS_NAMED)
    .map((flag) => `"${flag._name}"`);
  if (names.length === 0) return "";
  if (names.length === 1) {
    return ` ${names.join()} has fired since, and is not watched. If it announced this change, watch it too.`;
  }
  return ` ${names.join(", ")} have fired since, and are not watched. If one of them announced this change, watch it too.`;
}
