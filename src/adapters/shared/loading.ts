// Triggers that are made during a render of React or Preact, by `useLoad` or a store's `setup`.
// Mounted views may not be told then. They are told at the commit, or else at the end of the tick,
// as that render may never commit.
import { untrack, type Session, type Store } from "gargoyle-flags";
import { isSameOneLevel } from "../../data/shallow.js";
import { checkFunction, isStale, retellStale, type View } from "../../internal/index.js";
import type { Renderer } from "./hooks.js";

interface Load {
  session: Session;
  value: unknown;
}

const heldViews = /* @__PURE__ */ new Set<View>();
/** The load that is under way. */
let current: Load | undefined;
/** The loads that have held a view since the views were last told. */
let untold: Load[] = [];
/** Those of which they were last told with no commit. */
let told: Load[] = [];
let isTelling = false;

/** Returns the load that has made the trigger that is being heard, if one has. */
export function findLoad(): Load | undefined {
  // Any other trigger may have undone what was loaded.
  if (current === undefined && told.length > 0 && !isTelling) told = [];
  return current;
}

/** Returns true if `view` must not render now. It is then told again later. */
export function isHeld(view: View): boolean {
  const load = findLoad();
  if (load === undefined) return false;
  heldViews.add(view);
  if (!untold.includes(load)) untold.push(load);
  return true;
}

function tellViews(views: View[] = [...heldViews]): void {
  isTelling = true;
  try {
    for (const view of views) {
      heldViews.delete(view);
      if (view._stop && view._shown && isStale(view._shown)) view._notify();
    }
  } finally {
    isTelling = false;
  }
}

function tellAtCommit({ afterTick }: Renderer): void {
  untold = [];
  told = [];
  // One that has read since is most likely part of this commit, and has yet to subscribe anew.
  tellViews([...heldViews].filter((view) => view._last && isStale(view._last)));
  if (heldViews.size > 0) afterTick(() => tellViews());
}

/** Inline values, such as `{ user, items }`, are new objects in each attempt at a render. */
function isSameLoad(first: Load, second: Load): boolean {
  const isSameValue =
    Object.is(first.value, second.value) || isSameOneLevel(first.value, second.value);
  return first.session === second.session && isSameValue;
}

/** A view's render restarts a suspended one, which then loads the same again. That is no news. */
function tellIfNews(): void {
  const loads = untold;
  untold = [];
  if (loads.length === 0) return;
  if (loads.every((load) => told.some((old) => isSameLoad(old, load)))) {
    // They stay held, and must still hear the next trigger through their stale derived values.
    retellStale();
  } else {
    told = loads;
    tellViews();
  }
}

function holdViews<Result>({ afterTick }: Renderer, load: Load, work: () => Result): Result {
  const outer = current;
  current = load;
  try {
    return work();
  } finally {
    current = outer;
    if (untold.includes(load)) afterTick(tellIfNews);
  }
}

export function useHeldStore<Value>(
  renderer: Renderer,
  session: Session,
  store: Store<Value>,
): Value {
  checkFunction(store, "store");
  const value = holdViews(renderer, { session, value: store }, () => store(session));
  renderer.useCommitEffect(() => tellAtCommit(renderer), [value]);
  return value;
}

export function useHeldLoad<Value>(
  renderer: Renderer,
  session: Session,
  value: Value,
  load: (value: Value) => unknown,
): void {
  checkFunction(load, "load");
  // Only a commit counts, so an urgent render with the old value does not undo a transition's.
  const [state] = renderer.useState((): { committed?: Load } => ({}));
  const isNew = state.committed?.session !== session || !Object.is(state.committed.value, value);
  if (isNew)
    holdViews(renderer, { session, value }, () => untrack(() => session.run(() => load(value))));
  renderer.useEarlyEffect(() => {
    state.committed = { session, value };
  }, [session, value]);
  renderer.useCommitEffect(() => tellAtCommit(renderer), [session, value]);
}
