// Finding out what a function watches, without subscribing anything to it.
import { context } from "../core/context.js";
import { isDerived } from "../core/links.js";
import { remove } from "../core/list.js";
import { FRESH, type Collected, type Derived, type Scope, type Source } from "../core/records.js";

/** A version that no sources have. */
const EXPIRED = -1;

/** A sum that grows whenever one of `sources` fires or goes stale. */
function versionOf(sources: Source[]): number {
  let sum = 0;
  for (const source of sources) {
    sum += isDerived(source) ? (source._age ?? 0) + source._staleSince : source._count;
  }
  return sum;
}

export function isStale(found: Collected): boolean {
  return found._version !== versionOf(found._sources);
}

/** Marks `found` as stale. The sum alone could miss that, as a derived value of 0.1.0 has no `_age`. */
export function expire(found: Collected): void {
  found._version = EXPIRED;
}

/** Marks `found` as up to date. */
export function renew(found: Collected): void {
  found._version = versionOf(found._sources);
}

/** Calls `fn` with `scope` current. A running observer neither tracks `fn` nor owns what it makes. */
export function collect(scope: Scope, fn: () => unknown): Collected {
  // To the core of any release, this is a derived value in the middle of its run.
  const reader = { _scope: scope, _staleSince: FRESH } as Derived;
  reader._subscriber = reader;
  const found: Collected = { _sources: [], _value: undefined, _failed: false, _version: EXPIRED };
  const outer = context._frame;
  context._frame = reader;
  try {
    found._value = fn();
  } catch (error) {
    found._value = error;
    found._failed = true;
  }
  context._frame = outer;
  for (let link = reader._nextLink; link !== undefined; link = link._nextLink) {
    link._source._activeLink = link._outerLink;
    remove(link._source, link);
    found._sources.push(link._source);
  }
  // If a source fired after `fn` had watched it, the result stays expired.
  if (reader._staleSince === FRESH) renew(found);
  return found;
}

/** Returns what the function returned, or throws what it threw. */
export function valueOf(found: Collected): unknown {
  if (found._failed) throw found._value;
  return found._value;
}
