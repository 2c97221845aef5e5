// Arranges triggers, runs and errors under what caused them.
import type { Cause, Tapped, Watcher } from "../internal/index.js";

/** Returns a function that takes each event, and has `add` make its node under the right parent. */
export function byCause<Node>(
  add: (tapped: Tapped, parent: Node | undefined) => Node,
): (tapped: Tapped) => void {
  const triggers = new WeakMap<Cause, Node>();
  const lastRunOf = new WeakMap<Watcher, { node: Node; cause: Cause | undefined }>();
  const lastWokenBy = new WeakMap<Cause, Node>();

  /** A clean-up's doings belong to what is being delivered now, not to the run that it undoes. */
  function doerOf(watcher: Watcher | undefined, delivered: Cause | undefined): Node | undefined {
    const run = watcher && lastRunOf.get(watcher);
    return delivered && run?.cause !== delivered ? triggers.get(delivered) : run?.node;
  }

  return (tapped) => {
    const { kind, event, watcher, cause } = tapped;
    if (kind === "trigger") {
      triggers.set(cause, add(tapped, doerOf(watcher, cause._parent)));
    } else if (kind === "error") {
      add(tapped, doerOf(watcher, cause));
    } else {
      // A run at creation belongs to the watcher that is running.
      const isWoken = event.flag !== undefined;
      const node = add(tapped, cause && (isWoken ? triggers : lastWokenBy).get(cause));
      lastRunOf.set(watcher, { node, cause });
      if (cause && isWoken) lastWokenBy.set(cause, node);
    }
  };
}
