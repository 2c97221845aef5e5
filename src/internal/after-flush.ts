// A hook for the tools and the bridge.
import type { Queue, Scope } from "../core/nodes.js";
import type { Stop } from "../core/types.js";

interface HookedQueue extends Queue {
  _hooks?: Set<() => void>;
}

/** Calls `hook` at the end of each flush. Each async run also ends with one. */
export function afterFlush(scope: Scope, hook: () => void): Stop {
  const queue: HookedQueue = scope._queue;
  queue._hooks ??= new Set();
  const hooks = queue._hooks;
  queue._afterFlush ??= () => hooks.forEach((each) => each());
  hooks.add(hook);
  return () => {
    hooks.delete(hook);
  };
}
