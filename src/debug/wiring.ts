// Reading the core's records. Each walk grows a Set as it goes, so depth and cycles are harmless.
import {
  isDerived,
  isTool,
  type Flag,
  type Scope,
  type Source,
  type Subscriber,
  type Watcher,
} from "../internal/index.js";

export function scopesUnder(root: Scope): Set<Scope> {
  const scopes = new Set([root]);
  for (const store of root._stores?.values() ?? []) scopes.add(store._scope);
  for (const scope of scopes) for (const child of scope._children.values()) scopes.add(child);
  return scopes;
}

/** The live watchers, those of the tools too, and `onDispose` callbacks, which watch nothing. */
export function* allWatchersUnder(root: Scope): Generator<Watcher> {
  for (const scope of scopesUnder(root)) {
    // Listed first, as the caller may pause, and a watcher that stops meanwhile has no next one.
    const watchers: Watcher[] = [];
    for (let watcher = scope._first; watcher; watcher = watcher._next) watchers.push(watcher);
    yield* watchers;
  }
}

/** Those of the app itself. */
export function* watchersUnder(root: Scope): Generator<Watcher> {
  for (const watcher of allWatchersUnder(root)) if (!isTool(watcher)) yield watcher;
}

export function sourcesOf(subscriber: Subscriber): Source[] {
  const sources: Source[] = [];
  for (let link = subscriber._nextLink; link; link = link._nextLink) sources.push(link._source);
  return sources;
}

function* subscribersOf(source: Source): Generator<Subscriber> {
  for (let link = source._first; link; link = link._next) yield link._subscriber;
}

/** `given`, and all that the derived values among them depend on, nearest first. */
export function* sourcesBehind(given: Iterable<Source>): Generator<Source> {
  const sources = new Set(given);
  for (const source of sources) {
    yield source;
    if (isDerived(source)) for (const each of sourcesOf(source)) sources.add(each);
  }
}

/** `given`, and all the derived values that depend on them. */
export function* sourcesAhead(given: Iterable<Source>): Generator<Source> {
  const sources = new Set(given);
  for (const source of sources) {
    yield source;
    for (const each of subscribersOf(source)) if (isDerived(each)) sources.add(each);
  }
}

/** The flags among `given`, and those behind the derived values among them. */
export function* flagsBehind(given: Iterable<Source>): Generator<Flag> {
  for (const source of sourcesBehind(given)) if (!isDerived(source)) yield source;
}

/** The flags that wake `watcher`, each with whether it does so through a derived value. */
export function* flagsOf(watcher: Watcher): Generator<[flag: Flag, derived: boolean]> {
  const sources = sourcesOf(watcher);
  for (const source of sources) if (!isDerived(source)) yield [source, false];
  const derived = sources.filter(isDerived);
  for (const flag of flagsBehind(derived)) yield [flag, true];
}

/** The watchers that `flag` wakes, each with whether it does so through a derived value. */
export function* watchersOf(flag: Flag): Generator<[watcher: Watcher, derived: boolean]> {
  for (const source of sourcesAhead([flag])) {
    for (const each of subscribersOf(source)) {
      if (!isDerived(each) && !isTool(each)) yield [each, source !== flag];
    }
  }
}

export function hasWatcher(flag: Flag): boolean {
  return !watchersOf(flag).next().done;
}
