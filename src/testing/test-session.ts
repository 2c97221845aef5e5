import { createSession, type NewSession, type SessionOptions } from "gargoyle-flags";
import { context, scopeOf, type Scope } from "../internal/index.js";

const replacedBy = /* @__PURE__ */ new WeakMap<Scope, Scope | undefined>();

/** New eras tell top-level derived values that their flags may have fired in another session. */
function makeDefault(scope: Scope | undefined): void {
  for (const each of [context._defaultSession, scope]) if (each) each._era = {};
  context._defaultSession = scope;
}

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
  scope._isForTest = true;
  replacedBy.set(scope, replaced);
  makeDefault(scope);

  session.onDispose(() => {
    // Concurrent tests end in any order, so go back to the newest session that is still live.
    let next: Scope | undefined = context._defaultSession ?? scope;
    while (next?.disposed) next = replacedBy.get(next);
    if (next !== context._defaultSession) makeDefault(next);
  });
  return session;
}
