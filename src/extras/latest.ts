import type { Listener } from "../core/types.js";
import { wrap } from "./wrap.js";

/** How clients say so: `AbortError`, `CanceledError`, `ERR_CANCELED`, `APIUserAbortError`, `ABORTED`. */
const ABORT = /(\b|ERR_|User)(abort|cancel)/i;
/** Causes may form a cycle. */
const MAX_CAUSES = 9;

type Failure = { name?: string; code?: string; cause?: Failure } | undefined;

function isAbort(error: unknown): boolean {
  let failure = error as Failure;
  for (let depth = 0; failure && depth < MAX_CAUSES; depth++) {
    if (ABORT.test(`${failure.name} ${failure.constructor?.name} ${failure.code}`)) return true;
    failure = failure.cause;
  }
  return false;
}

/**
 * Wraps `listener` so that a new trigger or a stop aborts its run in flight. That abort is not an
 * error. Pass the result to `on`, `observe` or another wrapper as it is.
 *
 * @example
 * on("query", latest(async (signal) => show(await fetch(url, { signal }))));
 */
export function latest(listener: (signal: AbortSignal) => unknown): Listener {
  return wrap(listener, ({ launch, signal }) =>
    launch(() => listener(signal)).catch((error: unknown) => {
      if (!signal.aborted || !isAbort(error)) throw error;
    }),
  );
}
