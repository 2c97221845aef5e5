// The guards of a session, as a staleness check sees them.
import type { GuardRecord, Scope, Watcher } from "../../internal/index.js";
import { codeOf } from "../naming.js";
import { allWatchersUnder, flagsBehind, sourcesOf } from "../wiring.js";
import { readAside, repeated } from "./aside.js";
import { missedTrigger } from "./missed-trigger.js";
import { StalenessCheck, type Subject } from "./staleness-check.js";

export interface WatchedGuard {
  record: GuardRecord;
  staleness: StalenessCheck;
}

function toSubject(listener: Watcher, record: GuardRecord, baseline: { data: unknown }): Subject {
  const root = listener._scope._root;
  const flags = [...flagsBehind(sourcesOf(listener))];
  return {
    kind: "guard",
    root,
    baseline: { value: baseline.data },
    isCurrent: () => record.currentBaseline() === baseline,
    isAtRest: () => !root._queue._first,
    flags: () => flags,
    read: (times) => readAside(listener._scope, repeated(record.read, times)),
    toProblem: (change) =>
      missedTrigger({ subject: `The guard of ${codeOf(record.read)}` }, "guard", flags, change),
  };
}

export class Guards {
  #checks = new WeakMap<object, StalenessCheck>();

  /** Those that have no trigger waiting. */
  list(root: Scope): WatchedGuard[] {
    return [...allWatchersUnder(root)].flatMap((listener) => {
      const record = listener._options?._guard;
      const baseline = record?.currentBaseline();
      if (!record || !baseline) return [];
      const staleness =
        this.#checks.get(baseline) ?? new StalenessCheck(toSubject(listener, record, baseline));
      this.#checks.set(baseline, staleness);
      return { record, staleness };
    });
  }
}
