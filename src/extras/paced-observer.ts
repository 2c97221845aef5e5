// An observer whose body is a wrapper, such as `debounce`. The core calls the wrapper at each trigger. The
// observer must depend on what the user's function watches, and that "real run" may come later.
import { enter } from "../core/context.js";
import { isRunning, keepAllLinks, runTracked } from "../core/links.js";
import type { Watcher } from "../core/records.js";
import type { Listener } from "../core/types.js";
import { isStopped, stopAll, stopWatcher } from "../core/watchers.js";

/** Calls `fn` as the real run of `observer`, inside the core's run or long after it. */
export function runPaced(observer: Watcher, fn: Listener): unknown {
  observer._holds = 0;
  try {
    // Nested wrappers can bring two real runs with no trigger between them.
    stopAll(observer._owned as Watcher[]);
    return isRunning(observer) ? enter(observer, fn) : runTracked(observer, fn);
  } catch (error) {
    // The wrapper catches it, so the core does not learn that the run was cut short.
    keepAllLinks(observer);
    throw error;
  } finally {
    // An observer that stopped itself may have gone on to watch and create things, so it is stopped again.
    if (isStopped(observer)) stopWatcher(observer);
  }
}
