// A hook for the tools and the bridge. The main entry does not import it.
import type { Scope } from "./nodes.js";
import type { Stop } from "./types.js";

/** Calls `hook` at the end of each flush. Each async run also ends with one. */
export function afterFlush(scope: Scope, hook: () => void): Stop {
  const queue = scope._queue;
  const hooks = (queue._hooks ??= new Set());
  queue._afterFlush ??= () => hooks.forEach((each) => each());
  hooks.add(hook);
  return () => void hooks.delete(hook);
}
