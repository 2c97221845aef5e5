// The guards of a session, as a staleness check sees them.
import type { GuardRecord, Watcher } from "../../internal/index.js";
import { codeOf } from "../naming.js";
import { sourcesOf } from "../wiring.js";
import { readAside, repeated } from "./aside.js";
import { missedTrigger } from "./missed-trigger.js";
import { StalenessCheck, type Item, type Subject } from "./staleness-check.js";

function toSubject(listener: Watcher, record: GuardRecord, baseline: { data: unknown }): Subject {
  const root = listener._scope._root;
  return {
    kind: "guard",
    root,
    baseline: { value: baseline.data },
    isCurrent: () => record.currentBaseline() === baseline,
    isAtRest: () => !root._queue._first,
    sources: () => sourcesOf(listener),
    read: (times) => readAside(listener._scope, repeated(record.read, times)),
  };
}

export class Guards {
  #checks = new WeakMap<object, StalenessCheck>();

  /** Returns nothing unless `listener` is that of a guard, and has no trigger waiting. */
  toItem(listener: Watcher): Item | undefined {
    const record = listener._options?._guard;
    const baseline = record?.currentBaseline();
    if (!record || !baseline) return undefined;
    const staleness =
      this.#checks.get(baseline) ?? new StalenessCheck(toSubject(listener, record, baseline));
    this.#checks.set(baseline, staleness);
    return {
      key: record,
      staleness,
      toProblem(change) {
        const subject = `The guard of ${codeOf(record.read)}`;
        return missedTrigger({ subject }, "guard", staleness.subject.sources(), change);
      },
    };
  }
}
