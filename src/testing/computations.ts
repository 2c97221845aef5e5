// One handler serves all recordings, and finds them weakly by session. A handler for each would keep
// an undisposed session alive, and slow all the others.
import type { Stop } from "gargoyle-flags";
import { context, isDerived, listenToEntries } from "../internal/index.js";
import type { Scope, Subscriber } from "../internal/index.js";

const listsByRoot = /* @__PURE__ */ new WeakMap<Scope, Set<string[]>>();
let listCount = 0;
let stopListening: Stop | undefined;

function noteComputation(fn: () => unknown): undefined {
  const frame = context._frame as Subscriber;
  if (!isDerived(frame)) return;
  for (const names of listsByRoot.get(frame._scope._root) ?? []) names.push(fn.name || "anonymous");
}

/** Adds a name to `names` whenever a derived value of `root` begins to compute. Call the stop only once. */
export function listComputations(root: Scope, names: string[]): Stop {
  const lists = listsByRoot.get(root) ?? new Set();
  listsByRoot.set(root, lists.add(names));
  if (listCount === 0) stopListening = listenToEntries(noteComputation);
  listCount++;
  return () => {
    lists.delete(names);
    listCount--;
    if (listCount === 0) stopListening?.();
  };
}
