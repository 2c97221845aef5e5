// Reading the core's records. Each walk grows a Set as it goes, so depth and cycles are harmless.
import type { Flag, Scope, Source, Subscriber, Watcher } from "../internal/index.js";
import { isTool } from "./tap.js";

export function scopesUnder(root: Scope): Set<Scope> {
  const scopes = new Set([root]);
  for (const store of root._stores?.values() ?? []) scopes.add(store._scope);
  for (const scope of scopes) for (const child of scope._children.values()) scopes.add(child);
  return scopes;
}

/** The live watchers that are subscribed to something. */
export function* watchersUnder(root: Scope): Generator<Watcher> {
  for (const scope of scopesUnder(root)) {
    for (let watcher = scope._first; watcher; watcher = watcher._next) {
      if (watcher._nextLink && !isTool(watcher)) yield watcher;
    }
  }
}

/** The flags that wake `watcher`, each with whether it does so through a derived value. */
export function* flagsOf(watcher: Watcher): Generator<[flag: Flag, derived: boolean]> {
  const subscribers = new Set<Subscriber>([watcher]);
  for (const subscriber of subscribers) {
    for (let link = subscriber._nextLink; link; link = link._nextLink) {
      if (link._source._staleSince === undefined) yield [link._source, subscriber !== watcher];
      else subscribers.add(link._source);
    }
  }
}

export function hasWatcher(flag: Flag): boolean {
  const sources = new Set<Source>([flag]);
  for (const source of sources) {
    for (let link = source._first; link; link = link._next) {
      if (link._subscriber._staleSince !== undefined) sources.add(link._subscriber);
      else if (!isTool(link._subscriber)) return true;
    }
  }
  return false;
}
