import { AsyncLocalStorage } from "node:async_hooks";
import type { Session } from "gargoyle-flags";
import { checkFunction, context, scopeOf } from "../internal/index.js";
import type { Scope } from "../internal/index.js";

/** Done on first use, and once for all copies of the package. */
function install(): NonNullable<typeof context._carry> {
  const storage = new AsyncLocalStorage<Scope>();
  context._carried = () => storage.getStore();
  return (fn, given) => {
    const frame = context._frame;
    // Left alone, an async watcher would resume in the session of whoever triggered it.
    const isWatcher = frame === frame._watcher;
    const scope = given ?? (isWatcher ? frame._scope : undefined);
    return scope ? storage.run(scope, fn) : fn();
  };
}

/**
 * Calls `fn` with `session` as the current session, across `await` too, and returns its result.
 *
 * @example
 * createServer((request, response) => withSession(createSession(), () => handle(request, response)));
 */
export function withSession<Result>(session: Session, fn: () => Result): Result {
  const scope = scopeOf(session);
  checkFunction(fn);
  context._carry ??= install();
  // `run` as well, because the session of a running watcher would otherwise come first.
  return context._carry(() => scope.run(fn), scope);
}
