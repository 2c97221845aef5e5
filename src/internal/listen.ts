// Listening to flags and derived values that are already known, which the public API cannot do.
import { untrack } from "../core/context.js";
import { subscribe } from "../core/links.js";
import type { Scope, ScopeClass, Source, WatcherOptions } from "../core/records.js";
import type { Listener, Stop } from "../core/types.js";
import { runAtCreation } from "../core/watchers.js";

type Options = WatcherOptions & { _listensTo: Source[] };

/** Before 0.5.0, `on` takes only flags. So this starts a listener with no flags, and then links it. */
function listenInOlderScope(scope: Scope, listener: Listener, options: Options): Stop {
  const newestBefore = scope._last;
  const stop = untrack(() => scope.on([], listener, { ...options, immediate: false }));
  const watcher = scope._last;
  // A disposed scope, or an aborted signal, makes no watcher.
  if (watcher === undefined || watcher === newestBefore) return stop;
  for (const source of options._listensTo) subscribe(watcher, source);
  if (options.immediate) runAtCreation(watcher);
  return stop;
}

/**
 * Calls `listener` whenever a source in `_listensTo` fires or goes stale, until it is stopped or
 * `scope` ends. No running observer owns it.
 */
export function listenToSources(scope: Scope, listener: Listener, options: Options): Stop {
  const { _takesSources } = scope.constructor as Partial<ScopeClass>;
  if (!_takesSources) return listenInOlderScope(scope, listener, options);
  return untrack(() => scope.on([], listener, options));
}
