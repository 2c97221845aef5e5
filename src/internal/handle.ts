// How the tools and the remote entries take hold of a session.
import { check } from "../core/errors.js";
import type { Scope } from "../core/nodes.js";
import type { Stop } from "../core/types.js";

export function isSession(value: unknown): value is Scope {
  const candidate = value as Partial<Scope> | null | undefined;
  return typeof candidate?.trigger === "function" && candidate._root !== undefined;
}

export function scopeOf(session: unknown): Scope {
  check(isSession(session), "session", "a session from createSession or getSession");
  return session;
}

/** Returns a stop that calls `end` once. The end of `scope` calls it too. */
export function stopWith(scope: Scope, end: () => void): Stop {
  let ended = false;
  const endOnce = (): void => {
    if (ended) return;
    ended = true;
    end();
  };
  const cancel = scope.onDispose(endOnce);
  return () => {
    cancel();
    endOnce();
  };
}
