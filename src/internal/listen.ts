// Listening to flags and derived values that are already known, which the public API cannot do.
import { untrack } from "../core/context.js";
import { subscribe } from "../core/links.js";
import type { Scope, Source } from "../core/nodes.js";
import type { Listener, ListenerOptions, Stop } from "../core/types.js";
import { runAtCreation } from "../core/watchers.js";

/**
 * Calls `listener` whenever one of `sources` fires or goes stale, until it is stopped or `scope`
 * ends. No running observer owns it. The watcher is made by the scope's own `on`, because that
 * scope may be of an earlier release.
 */
export function listenToSources(
  scope: Scope,
  sources: Iterable<Source>,
  listener: Listener,
  options: ListenerOptions,
): Stop {
  const newestBefore = scope._last;
  const waitingOptions = options.immediate ? { ...options, immediate: false } : options;
  const stop = untrack(() => scope.on([], listener, waitingOptions));
  const watcher = scope._last;
  // A disposed scope, or an aborted signal, makes no watcher.
  if (watcher === undefined || watcher === newestBefore) return stop;
  for (const source of sources) subscribe(watcher, source);
  if (options.immediate) runAtCreation(watcher);
  return stop;
}
