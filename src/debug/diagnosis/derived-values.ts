// The derived values that views and observers depend on, as a staleness check sees them.
import { FRESH, isDerived, isRunning } from "../../internal/index.js";
import type { Cache, Derived, Source } from "../../internal/index.js";
import { codeOf } from "../naming.js";
import { flagsBehind, scopesUnder, sourcesBehind, sourcesOf } from "../wiring.js";
import { isAsync, readAside, repeated } from "./aside.js";
import { buffersIn, memoryOf } from "./buffers.js";
import { advanceClock, hintAtOtherFlags } from "./other-flags.js";
import { StalenessCheck, type Subject } from "./staleness-check.js";
import { missedTrigger } from "./missed-trigger.js";

/** A view or an observer. */
export interface Reader {
  sources: Iterable<Source>;
  /** As it is in events. */
  watcher: string;
  label(): string;
}

export interface WatchedDerived {
  derived: Derived;
  staleness: StalenessCheck;
  /** The first that depends on it, by which a problem is told. */
  reader: Reader;
}

function labelOfDerived({ _compute }: Cache, readerLabel: string): string {
  const code = codeOf(_compute);
  // A view that reads it directly has its code in its own label.
  const name = _compute.name || (readerLabel.includes(code) ? "" : code);
  return `The derived value ${name && `${name} `}behind ${readerLabel}`;
}

/** Whether another value fills the same buffer. It then rightly holds the result of the later one. */
function isScratchOfAnother(derived: Derived, refilled: object[]): boolean {
  if (refilled.length === 0) return false;
  const scopes = [...scopesUnder(derived._scope._root)];
  const all = scopes.flatMap((scope) =>
    [...(scope._derivedValues ?? [])].flatMap((each) => each.deref() ?? []),
  );
  return all.some((other) => {
    const holdsIt = buffersIn(other._cache?._outcome).some((each) =>
      refilled.includes(memoryOf(each)),
    );
    // One that depends on `derived` only hands its buffer on.
    return holdsIt && !sourcesBehind([other]).has(derived);
  });
}

export class DerivedValues {
  #startedAt = advanceClock();
  #watched = new WeakMap<Derived, WatchedDerived>();
  /** Those that have effects, or give a new result at each call, and are not computed again. */
  #impure = new WeakSet<Cache>();
  #reached = new WeakSet<Derived>();

  /** Those that can be checked, behind `readers` at any depth. */
  list(readers: Reader[]): WatchedDerived[] {
    const found = new Map<Derived, Reader>();
    const add = (sources: Iterable<Source>, reader: Reader): void => {
      for (const source of sources) {
        if (isDerived(source) && !found.has(source)) found.set(source, reader);
      }
    };
    for (const reader of readers) add(reader.sources, reader);
    for (const [derived, reader] of found) add(sourcesOf(derived), reader);
    this.#reached = new WeakSet(found.keys());
    return [...found].flatMap(([derived, reader]) => this.#watch(derived, reader) ?? []);
  }

  #watch(derived: Derived, reader: Reader): WatchedDerived | undefined {
    const cache = derived._cache;
    if (!cache || cache._hasFailed || this.#impure.has(cache) || isAsync(cache._outcome))
      return undefined;
    const old = this.#watched.get(derived);
    if (old?.staleness.subject.isCurrent()) return Object.assign(old, { reader });
    const subject = this.#toSubject(derived, cache, () => watched.reader);
    const watched: WatchedDerived = { derived, reader, staleness: new StalenessCheck(subject) };
    this.#watched.set(derived, watched);
    return watched;
  }

  #toSubject(derived: Derived, cache: Cache, getReader: () => Reader): Subject {
    const root = derived._scope._root;
    const age = derived._age;
    const isUnchanged = (): boolean => derived._age === age && derived._staleSince === FRESH;
    const flags = (): ReturnType<Subject["flags"]> => [...flagsBehind([derived])];
    return {
      root,
      baseline: { value: cache._outcome },
      kind: "derived value",
      isCurrent: () => isUnchanged() && this.#reached.has(derived),
      isAtRest: () => isUnchanged() && !isRunning(derived) && !root._queue._first,
      flags,
      read: (times) => {
        if (this.#impure.has(cache)) return undefined;
        const now = readAside(derived._scope, repeated(cache._compute, times), cache._outcome);
        const isImpure = now.hasEffects || isScratchOfAnother(derived, now.refilled);
        if (isImpure) this.#impure.add(cache);
        return isImpure ? undefined : now;
      },
      onUnsteady: () => this.#impure.add(cache),
      toProblem: (change) => {
        const reader = getReader();
        const subject = labelOfDerived(cache, reader.label());
        const hint = hintAtOtherFlags(derived, cache, this.#startedAt);
        return missedTrigger({ subject, hint }, reader.watcher, flags(), change);
      },
    };
  }
}
