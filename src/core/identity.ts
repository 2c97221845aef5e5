// Telling a session from other values. It may be of another copy or release of the package.
import { check } from "./errors.js";
import type { Scope } from "./records.js";

export function isSession(value: unknown): value is Scope {
  const candidate = value as Partial<Scope> | null | undefined;
  return candidate?._root !== undefined && typeof candidate.trigger === "function";
}

/** Checks what a user passed as a session, and returns it with its private fields. */
export function scopeOf(session: unknown): Scope {
  check(isSession(session), "session", "a session, as createSession and getSession return");
  return session;
}
