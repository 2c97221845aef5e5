// A hook for `whenIdle`, the tools and the bridge.
import type { Scope } from "../core/records.js";
import type { Stop } from "../core/types.js";

/** Calls `hook` at the end of each flush. Each async run of a watcher ends with a flush too. */
export function afterFlush(scope: Scope, hook: () => void): Stop {
  const queue = scope._queue;
  queue._hooks ??= new Set();
  const hooks = queue._hooks;
  queue._afterFlush ??= () => hooks.forEach((each) => each());
  hooks.add(hook);
  return () => {
    hooks.delete(hook);
  };
}
