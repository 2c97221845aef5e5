import { createSession, type NewSession, type SessionOptions } from "gargoyle-flags";
import { context, scopeOf } from "../internal/index.js";
import type { Scope } from "../internal/index.js";

const replacedBy = /* @__PURE__ */ new WeakMap<Scope, Scope | undefined>();

/**
 * Creates a session that is the default until it is disposed. It starts with the string flags of
 * the default that it replaces, because modules call `init` on import.
 *
 * @example
 * using session = testSession();
 */
export function testSession<Data extends object = Record<string, unknown>>(
  options?: SessionOptions<Data>,
): NewSession<Data> {
  const session = createSession(options);
  const scope = scopeOf(session);
  const replaced = context._defaultSession;
  if (replaced?.disposed === false) session.init([...replaced._flags.keys()]);
  replacedBy.set(scope, replaced);
  context._defaultSession = scope;

  session.onDispose(() => {
    // Concurrent tests end in any order, so go back to the newest session that is still live.
    let next: Scope | undefined = context._defaultSession ?? scope;
    while (next?.disposed) next = replacedBy.get(next);
    context._defaultSession = next;
  });
  return session;
}
