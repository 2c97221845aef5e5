// Waiting until the watchers of some flags have finished their work.
import { context } from "../core/context.js";
import { check } from "../core/errors.js";
import { findFlags } from "../core/flags.js";
import { scopeOf } from "../core/identity.js";
import { isDerived } from "../core/links.js";
import type { Flag, Source, Watcher } from "../core/records.js";
import type { Flags, Session } from "../core/types.js";
import { isStopped } from "../core/watchers.js";
import { afterFlush } from "./after-flush.js";

/** The watchers that depend on `flags`, directly or through derived values. */
function watchersOf(flags: Flag[]): Watcher[] {
  const sources = new Set<Source>(flags);
  const watchers = new Set<Watcher>();
  for (const source of sources) {
    for (let link = source._first; link !== undefined; link = link._next) {
      const subscriber = link._subscriber;
      if (isDerived(subscriber)) sources.add(subscriber);
      else watchers.add(subscriber);
    }
  }
  return [...watchers];
}

function isBusy(watcher: Watcher): boolean {
  if (watcher._scope.disposed) return false;
  const isWaiting = watcher._cause !== undefined && !isStopped(watcher);
  return isWaiting || Boolean(watcher._runsInFlight);
}

/** A run ends with a flush of the watcher's own session, which may not be that of its flag. */
function awaitIdle(watcher: Watcher): Promise<void> {
  return new Promise((resolve) => {
    const scope = watcher._scope;
    const stops = [afterFlush(scope, resolveIfIdle), scope.onDispose(resolveIfIdle)];
    function resolveIfIdle(): void {
      if (isBusy(watcher)) return;
      for (const stop of stops) stop();
      resolve();
    }
    // A `sync` watcher that is waiting runs before this trigger returns, and no flush follows.
    void Promise.resolve().then(resolveIfIdle);
  });
}

/**
 * Resolves once each watcher of `flags` has been idle, with no run waiting, held back or in flight.
 * It leaves out the watcher that calls it. A watcher's error goes to the session, and not here.
 *
 * @example
 * session.trigger("users");
 * await whenIdle(session, "users");
 */
export async function whenIdle<Name extends string>(
  session: Session<Name>,
  flags: Flags<NoInfer<Name>>,
): Promise<void> {
  check(arguments.length <= 2, "flags", "one flag or one array of flags");
  const found = findFlags(scopeOf(session), [flags]);
  const seen = new Set([context._frame._watcher]);
  function findNewBusy(): Watcher[] {
    const added = watchersOf(found).filter((watcher) => !seen.has(watcher));
    for (const watcher of added) seen.add(watcher);
    return added.filter(isBusy);
  }
  // It looks again after each wait, as a framework's effect may have replaced a listener.
  for (let busy = findNewBusy(); busy.length > 0; busy = findNewBusy()) {
    await Promise.all(busy.map(awaitIdle));
  }
}
