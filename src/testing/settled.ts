import type { Session, SessionEvents } from "gargoyle-flags";
import { afterFlush, asOneError, scopeOf } from "../internal/index.js";

/** The handlers of the calls in progress, which must not take each other for the user's. */
const ownHandlers = /* @__PURE__ */ new WeakSet<object>();

/**
 * Resolves once no watcher of `session` is waiting, debounced or still awaiting, or `session` has
 * ended. Rejects with an error that no handler took. With fake timers, advance them yourself.
 *
 * @example
 * session.trigger("query");
 * await settled(session);
 */
export async function settled(session: Session): Promise<void> {
  const scope = scopeOf(session);
  const root = scope._root;
  const errors = root._unhandled.splice(0);
  let wake = (): void => {};

  const takeError = ({ error }: SessionEvents["error"]): void => {
    if (!root.events.all.get("error")?.every((handler) => ownHandlers.has(handler))) return;
    errors.push(error);
    wake();
  };
  ownHandlers.add(takeError);
  root.events.on("error", takeError);
  const stops = [
    scope.onDispose(() => wake()),
    afterFlush(root, () => {
      if (root._queue._pending === 0) wake();
    }),
  ];

  try {
    // Leaves the caller's stack first, as `flush` does nothing inside a watcher.
    await Promise.resolve();
    root.flush();
    while (root._queue._pending > 0 && errors.length === 0 && !scope.disposed) {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
      root.flush();
    }
  } finally {
    root.events.off("error", takeError);
    for (const stop of stops) stop();
  }
  if (errors.length > 0) throw asOneError(errors);
}
