// Finding out what a function watches, without subscribing anything to it.
import { context } from "../core/context.js";
import { remove } from "../core/list.js";
import type { Derived, Scope, Source } from "../core/nodes.js";

export interface Collected {
  _sources: Source[];
  /** What the function returned, or else what it threw. */
  _value?: unknown;
  _failed?: true;
  /** The `versionOf` its sources at its end, or -1 if one of them fired after it was watched. */
  _version: number;
}

/** A sum that grows whenever one of `sources` fires or goes stale. */
function versionOf(sources: Source[]): number {
  let sum = 0;
  for (const source of sources as { _count?: number; _age?: number; _staleSince?: number }[]) {
    sum += source._count ?? (source._age ?? 0) + source._staleSince!;
  }
  return sum;
}

export function isStale(found: Collected): boolean {
  return found._version !== versionOf(found._sources);
}

/** Calls `fn` with `scope` current. Whoever is running neither tracks it nor owns what it makes. */
export function collect(scope: Scope, fn: () => unknown): Collected {
  // To the core of any release, this is a derived value in the middle of its run.
  const reader = { _scope: scope, _staleSince: 0 } as Derived;
  const outer = context._frame;
  const found: Collected = { _sources: [], _version: -1 };
  context._frame = reader._subscriber = reader;
  try {
    found._value = fn();
  } catch (error) {
    found._value = error;
    found._failed = true;
  }
  context._frame = outer;
  for (let link = reader._nextLink; link; link = link._nextLink) {
    link._source._activeLink = link._outerLink;
    remove(link._source, link);
    found._sources.push(link._source);
  }
  if (!reader._staleSince) found._version = versionOf(found._sources);
  return found;
}
