// `useLoad` and a store's `setup` may fire flags during a render, when no other component may be
// updated. So the mounted views of those flags are held back. They are notified at the commit, or
// else at the end of the tick, as that render may never commit.
import { isSameOneLevel } from "../../data/shallow.js";
import { isStale, type Reading, type Scope, type View } from "../../internal/index.js";
import type { Framework } from "./framework.js";

/** One call of a `load` function or of a store, during a render. */
export interface Load {
  session: Scope;
  value: unknown;
  /** The views that it has held, each with the reading that it made stale. */
  staleViews?: Map<View, Reading | undefined>;
}

const heldViews = /* @__PURE__ */ new Set<View>();
let currentLoad: Load | undefined;
/** Loads that have held a view since the views were last notified. */
let pendingLoads: Load[] = [];
/** Loads that mounted views already know of, although their render never committed. */
let knownLoads: Load[] = [];
let isReleasing = false;

/** Call this at each trigger that a view hears. Returns the load that made it, if one did. */
export function noteTrigger(): Load | undefined {
  // Any other trigger may have undone what was loaded, so the same load is news again.
  if (currentLoad === undefined && knownLoads.length > 0 && !isReleasing) knownLoads = [];
  return currentLoad;
}

export function hold(view: View, load: Load): void {
  heldViews.add(view);
  load.staleViews ??= new Map();
  load.staleViews.set(view, view._last);
  if (!pendingLoads.includes(load)) pendingLoads.push(load);
}

function release(views: View[] = [...heldViews]): void {
  isReleasing = true;
  try {
    for (const view of views) {
      heldViews.delete(view);
      if (view._stop && view._shown && isStale(view._shown)) view._notify();
    }
  } finally {
    isReleasing = false;
  }
}

export function releaseAtCommit({ afterTick }: Framework): void {
  pendingLoads = [];
  knownLoads = [];
  // A view that has read since the load is part of this commit, or else of a render still to come.
  release([...heldViews].filter((view) => view._last && isStale(view._last)));
  if (heldViews.size > 0) afterTick(() => release());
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
  const loads = pendingLoads;
  pendingLoads = [];
  if (loads.every((load) => knownLoads.some((known) => isSameLoad(known, load)))) return;
  knownLoads = loads;
  release();
}

/** Calls `fn`, and holds the views of the flags that it fires. */
export function runLoad<Result>({ afterTick }: Framework, load: Load, fn: () => Result): Result {
  const outer = currentLoad;
  currentLoad = load;
  try {
    return fn();
  } finally {
    currentLoad = outer;
    if (pendingLoads.includes(load)) afterTick(releaseIfLoadIsNew);
  }
}
