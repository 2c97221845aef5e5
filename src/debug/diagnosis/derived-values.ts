// The derived values that views and observers depend on: which are checked, and which are skipped.
import type { Work } from "../../data/baseline.js";
import type { Change } from "../../data/changes.js";
import { isDerived } from "../../internal/index.js";
import type { Cache, Derived, Reference, Scope, Source } from "../../internal/index.js";
import { codeOf, nameOfDerived } from "../naming.js";
import { scopesUnder, sourcesBehind, sourcesOf } from "../wiring.js";
import { buffersIn, memoryOf } from "./buffers.js";
import { DerivedSubject, REASONS, type History, type Reason } from "./derived-subject.js";
import { missedTrigger } from "./missed-trigger.js";
import { advanceClock, hintAtOtherFlags } from "./other-flags.js";
import { eachOf } from "./pacing.js";
import type { Finding } from "./problems.js";
import { StalenessCheck, type Item } from "./staleness-check.js";

/** A view or an observer. */
export interface Reader {
  sources: Source[];
  /** As it is in events. */
  watcher: string;
  label(): string;
}

/** The derived values of one check. Nothing keeps it after that, as it leads to the app's data. */
export interface Listing {
  items: Item[];
  /** Call it after the check: how many were covered, and a sentence on each of the others. */
  sumUp(): Work<{ covered: number; skipped: string[] }>;
}

function labelOfDerived({ _compute }: Cache, readerLabel: string): string {
  const code = codeOf(_compute);
  // A view that reads it directly has its code in its own label.
  const name = _compute.name || (readerLabel.includes(code) ? "" : code);
  return `The derived value ${name && `${name} `}behind ${readerLabel}`;
}

/** Returns the values behind `readers` at any depth, each with the first that depends on it. */
function* findBehind(readers: Reader[]): Work<Map<Derived, Reader>> {
  const found = new Map<Derived, Reader>();
  const add = (sources: Iterable<Source>, reader: Reader): void => {
    for (const source of sources) {
      if (isDerived(source) && !found.has(source)) found.set(source, reader);
    }
  };
  yield* eachOf(readers, (reader) => add(reader.sources, reader));
  yield* eachOf(found, ([derived, reader]) => add(sourcesOf(derived), reader));
  return found;
}

/** For the memory of each buffer, the derived values whose results hold it. */
function findHolders(root: Scope): WeakMap<object, Reference<Derived>[]> {
  const holders = new WeakMap<object, Reference<Derived>[]>();
  for (const scope of scopesUnder(root)) {
    for (const reference of scope._derivedValues ?? []) {
      for (const memory of buffersIn(reference.deref()?._cache?._outcome).map(memoryOf)) {
        if (!holders.has(memory)) holders.set(memory, []);
        holders.get(memory)?.push(reference);
      }
    }
  }
  return holders;
}

function dependsOn(reader: Derived, derived: Derived): boolean {
  for (const source of sourcesBehind([reader])) if (source === derived) return true;
  return false;
}

/** It knows each value by its cache, which goes with its getter. A framework may hold the record for longer. */
export class DerivedValues {
  #startedAt = advanceClock();
  #histories = new WeakMap<Cache, History>();
  /** Of those that the last check reached. */
  #checks = new WeakMap<Cache, StalenessCheck<DerivedSubject>>();
  /** Found at most once in a check. */
  #holders = new WeakMap<Scope, ReturnType<typeof findHolders>>();

  *list(readers: Reader[], ignored: Set<Source>): Work<Listing> {
    const found = yield* findBehind(readers);
    const checks = new WeakMap<Cache, StalenessCheck<DerivedSubject>>();
    const items: Item[] = [];
    yield* eachOf(found, ([derived, reader]) => {
      const cache = derived._cache;
      if (!cache || ignored.has(derived)) return;
      const old = this.#checks.get(cache);
      const staleness = old?.subject.isUnchanged() ? old : this.#startCheck(derived, cache);
      checks.set(cache, staleness);
      if (staleness.subject.findObstacle()) return;
      const toProblem = (change: Change): Finding =>
        this.#toProblem(staleness.subject, reader, change);
      items.push({ key: cache, staleness, toProblem });
    });
    this.#checks = checks;
    this.#holders = new WeakMap();

    function findReason(derived: Derived): Reason | undefined {
      if (ignored.has(derived)) return "ignored";
      const staleness = derived._cache && checks.get(derived._cache);
      return staleness ? staleness.subject.findReason() : "unreachable";
    }
    function* sumUp(): ReturnType<Listing["sumUp"]> {
      const skipped: string[] = [];
      yield* eachOf(found.keys(), (derived) => {
        const reason = findReason(derived);
        if (reason) skipped.push(`${nameOfDerived(derived)} ${REASONS[reason]}`);
      });
      return { covered: found.size - skipped.length, skipped };
    }
    return { items, sumUp };
  }

  #startCheck(derived: Derived, cache: Cache): StalenessCheck<DerivedSubject> {
    const history = this.#histories.get(cache) ?? {};
    this.#histories.set(cache, history);
    const subject = new DerivedSubject(derived, cache, history, {
      isReached: () => this.#checks.has(cache),
      isScratch: (refilled) => this.#isScratchOfAnother(derived, refilled),
    });
    return new StalenessCheck(subject);
  }

  /** Whether another value fills the same buffer. It then rightly holds the result of the later one. */
  #isScratchOfAnother(derived: Derived, refilled: object[]): boolean {
    const root = derived._scope._root;
    const holders = this.#holders.get(root) ?? findHolders(root);
    this.#holders.set(root, holders);
    const others = refilled.flatMap((memory) => holders.get(memory) ?? []);
    // One that depends on `derived` only hands its buffer on.
    return others.some((other) => !dependsOn(other.deref() ?? derived, derived));
  }

  #toProblem({ derived, cache }: DerivedSubject, reader: Reader, change: Change): Finding {
    const subject = labelOfDerived(cache, reader.label());
    const hint = hintAtOtherFlags(derived, cache, this.#startedAt);
    return missedTrigger({ subject, hint }, reader.watcher, [derived], change);
  }
}
