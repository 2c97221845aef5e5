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
    for (let watcher = scope._first; watcher; watcher = watcher._next) yield watcher;
  }
}

/** Those of the app itself. */
export function* watchersUnder(root: Scope): Generator<Watcher> {
  for (const watcher of allWatchersUnder(root)) if (!isTool(watcher)) yield watcher;
}

export function* sourcesOf(subscriber: Subscriber): Generator<Source> {
  for (let link = subscriber._nextLink; link; link = link._nextLink) yield link._source;
}

/** `given`, and all that the derived values among them depend on. */
export function sourcesBehind(given: Iterable<Source>): Set<Source> {
  const sources = new Set(given);
  for (const source of sources) {
    if (isDerived(source)) for (const each of sourcesOf(source)) sources.add(each);
  }
  return sources;
}

/** The flags among `given`, and those behind the derived values among them. */
export function* flagsBehind(given: Iterable<Source>): Generator<Flag> {
  for (const source of sourcesBehind(given)) if (!isDerived(source)) yield source;
}

/** The flags that wake `watcher`, each with whether it does so through a derived value. */
export function* flagsOf(watcher: Watcher): Generator<[flag: Flag, derived: boolean]> {
  const sources = [...sourcesOf(watcher)];
  for (const source of sources) if (!isDerived(source)) yield [source, false];
  const derived = sources.filter(isDerived);
  for (const flag of flagsBehind(derived)) yield [flag, true];
}

/** The watchers that `flag` wakes, each with whether it does so through a derived value. */
export function* watchersOf(flag: Flag): Generator<[watcher: Watcher, derived: boolean]> {
  const sources = new Set<Source>([flag]);
  for (const source of sources) {
    for (let link = source._first; link; link = link._next) {
      if (isDerived(link._subscriber)) sources.add(link._subscriber);
      else if (!isTool(link._subscriber)) yield [link._subscriber, source !== flag];
    }
  }
}

export function hasWatcher(flag: Flag): boolean {
  return !watchersOf(flag).next().done;
}
