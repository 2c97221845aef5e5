// The session's events, with the identities that their names alone would not give.
import type { SessionEvents, Stop } from "gargoyle-flags";
import { context, stopWith } from "./index.js";
import type { Cause, Scope, Watcher } from "./index.js";

export type Tapped = {
  [Kind in keyof SessionEvents]: { kind: Kind; event: SessionEvents[Kind] };
}[keyof SessionEvents] & {
  /** The watcher that runs, fails or triggers. */
  watcher: Watcher | undefined;
  /** The trigger that is announced, or else the one being delivered. */
  cause: Cause | undefined;
};

/** A guard's listener is not part of the app, so the other tools leave it out. */
export function isTool(watcher: Watcher | undefined): boolean {
  return (watcher?._options as { _isTool?: boolean } | undefined)?._isTool === true;
}

/** Listens on `"*"`, which does not count as handling an error, until stopped or disposed. */
export function tap(scope: Scope, handle: (tapped: Tapped) => void): Stop {
  const handler = (kind: keyof SessionEvents, event: unknown): void => {
    const watcher = context._frame._watcher;
    if (kind === "run" && isTool(watcher)) return;
    handle({ kind, event, watcher, cause: context._cause } as Tapped);
  };
  scope.events.on("*", handler);
  return stopWith(scope, () => scope.events.off("*", handler));
}
