// `useLoad` and a store's `setup` may fire flags during a render, when no other component may be
// updated. So the mounted views of those flags are held back, whichever copy of the package made
// them. They are notified at the commit, or else at the end of the tick, as that render may never commit.
import { isSameOneLevel } from "../../data/shallow.js";
import { context, expire, isStale } from "../../internal/index.js";
import type { Load, Reading, View } from "../../internal/index.js";
import type { Framework } from "./framework.js";

export interface HoldingLoad extends Load {
  /** The views that it has held, each with the reading that it made stale. */
  staleViews?: Map<View, Reading | undefined>;
  /** Whether it is one too many, after the loads that a view has last caught up with. */
  isLoop?: (earlier: Load[]) => boolean;
}

/** The views that have been held since the last commit, each with the loads of this tick. */
const heldViews = /* @__PURE__ */ new Map<View, Set<HoldingLoad>>();

/** Call this at each trigger that a view hears. Returns true if a load made it, and the view must wait. */
export function holdIfLoading(view: View): boolean {
  if (view._shown !== undefined) expire(view._shown);
  // Any other trigger may have undone what was loaded, so the same load is news again.
  if (context._hold === undefined) view._caughtUp = undefined;
  context._hold?.(view);
  return context._hold !== undefined;
}

function release(view: View): void {
  if (view._stop && view._shown && isStale(view._shown)) view._notify();
}

export function releaseAtCommit({ afterTick }: Framework): void {
  for (const view of heldViews.keys()) {
    heldViews.delete(view);
    view._caughtUp = undefined;
    // A view that has read since the load is part of this commit, or else of a render still to come.
    if (view._last && isStale(view._last)) release(view);
    else afterTick(() => release(view));
  }
}

/** Inline values, such as `{ user, items }`, are new objects in each attempt at a render. */
function isSameLoad(first: Load, second: Load): boolean {
  const isSameValue =
    Object.is(first.value, second.value) || isSameOneLevel(first.value, second.value);
  return first.session === second.session && isSameValue;
}

/**
 * A view's render restarts a suspended transition, which then loads the same value again. To notify
 * the view of that too would go on for ever.
 */
function releaseIfLoadIsNew(): void {
  for (const [view, held] of heldViews) {
    const loads = [...held];
    const known = view._caughtUp ?? [];
    const isRepeat = (load: HoldingLoad): boolean | undefined =>
      known.some((each) => isSameLoad(each, load)) || load.isLoop?.(known);
    held.clear();
    if (loads.every(isRepeat)) continue;
    release(view);
    view._caughtUp = loads;
  }
}

/** Calls `fn`, and holds the views of the flags that it fires. */
export function runLoad<Result>(
  { afterTick }: Framework,
  load: HoldingLoad,
  fn: () => Result,
): Result {
  const outer = context._hold;
  context._hold = (view) => {
    heldViews.set(view, (heldViews.get(view) ?? new Set<HoldingLoad>()).add(load));
    load.staleViews ??= new Map();
    load.staleViews.set(view, view._last);
  };
  try {
    return fn();
  } finally {
    context._hold = outer;
    if (load.staleViews) afterTick(releaseIfLoadIsNew);
  }
}
