// The session's events, with the records of their watcher and cause. An event itself has only names.
import { context } from "../core/context.js";
import type { Cause, Scope, Watcher } from "../core/records.js";
import type { SessionEvents, Stop } from "../core/types.js";
import { stopWith } from "./stop-with.js";

/** `watcher` triggers, runs or fails. `cause` is a "trigger" event's own, or else the one being delivered. */
export type Tapped =
  | { kind: "trigger"; event: SessionEvents["trigger"]; watcher?: Watcher; cause: Cause }
  | { kind: "run"; event: SessionEvents["run"]; watcher: Watcher; cause?: Cause }
  | { kind: "error"; event: SessionEvents["error"]; watcher?: Watcher; cause?: Cause };

/** A guard's listener is not part of the app, so the other tools leave it out. */
export function isTool(watcher: Watcher | undefined): boolean {
  return watcher?._options?._isTool === true;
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
