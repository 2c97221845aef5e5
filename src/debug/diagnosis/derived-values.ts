// The derived values that views and observers depend on, as an inquiry sees them.
import { FRESH, isDerived, isRunning } from "../../internal/index.js";
import type { Cache, Derived, Source } from "../../internal/index.js";
import { codeOf } from "../naming.js";
import { flagsBehind, sourcesOf } from "../wiring.js";
import { isAsync, readAside } from "./aside.js";
import { Inquiry, type Subject } from "./inquiry.js";
import { missedTrigger } from "./stale.js";

/** A view or an observer. */
export interface Reader {
  sources: Iterable<Source>;
  /** As it is in events. */
  watcher: string;
  label(): string;
}

export interface WatchedDerived {
  derived: Derived;
  inquiry: Inquiry;
  /** The first that depends on it, by which a problem is told. */
  reader: Reader;
}

export class DerivedValues {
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
    if (old?.inquiry.subject.isCurrent()) return Object.assign(old, { reader });
    const subject = this.#toSubject(derived, cache, () => watched.reader);
    const watched: WatchedDerived = { derived, reader, inquiry: new Inquiry(subject) };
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
      isDerived: true,
      isCurrent: () => isUnchanged() && this.#reached.has(derived),
      isAtRest: () => isUnchanged() && !isRunning(derived) && !root._queue._first,
      flags,
      read: () => {
        if (this.#impure.has(cache)) return undefined;
        const now = readAside(derived._scope, cache._compute);
        if (now.hasEffects) this.#impure.add(cache);
        return now;
      },
      onUnsteady: () => this.#impure.add(cache),
      toProblem(change) {
        const reader = getReader();
        const code = codeOf(cache._compute);
        const label = reader.label();
        // A view that reads it directly has its code in its label.
        const subject = `The derived value ${label.includes(code) ? "" : `${code} `}behind ${label}`;
        return missedTrigger({ subject }, reader.watcher, flags(), change);
      },
    };
  }
}
