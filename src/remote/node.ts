import { AsyncLocalStorage } from "node:async_hooks";
import type { Session } from "gargoyle-flags";
import { checkFunction, context, oneLine, scopeOf } from "../internal/index.js";
import type { Derived, Frame, Scope } from "../internal/index.js";

const warnedOf = /* @__PURE__ */ new WeakSet<Frame>();

function isComputing(frame: Frame): frame is Derived {
  return (frame as Partial<Derived>)._staleSince !== undefined;
}

/** A value that was made in one request, and is read in a later one, has the first user's data. */
function warnIfOutlived(derived: Derived, compute: () => unknown, carried: Scope): void {
  const home = derived._scope._root;
  if (!home.disposed || home === carried._root || warnedOf.has(derived)) return;
  warnedOf.add(derived);
  console.warn(
    `gargoyle-flags: the derived value ${oneLine(compute.name || String(compute))} belongs to a session that has ended, and gives its data to another. A module that is first imported inside withSession runs in that user's session. Make derived values in a store.`,
  );
}

/** Done on first use, and once for all copies of the package. */
function install(): NonNullable<typeof context._carry> {
  const storage = new AsyncLocalStorage<Scope>();
  context._carried = () => storage.getStore();
  return (fn, given) => {
    const frame = context._frame;
    const carried = storage.getStore();
    if (carried && !given && isComputing(frame)) warnIfOutlived(frame, fn, carried);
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
