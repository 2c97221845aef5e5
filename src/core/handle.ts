// The way from a public session to its private state, for the tools and the remote entries.
import { check } from "./errors.js";
import type { Scope } from "./nodes.js";

export function isSession(value: unknown): value is Scope {
  const candidate = value as Partial<Scope> | null | undefined;
  return typeof candidate?.trigger === "function" && candidate._root !== undefined;
}

export function scopeOf(session: unknown): Scope {
  check(isSession(session), "session", "a session from createSession or getSession");
  return session;
}
