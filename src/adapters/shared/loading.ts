// Triggers that are made during a render of React or Preact, by `useLoad` or a store's `setup`.
// Mounted views may not be told then. They are told at the commit, or else at the end of the tick,
// as that render may never commit.
import { untrack, type Store } from "gargoyle-flags";
import { isSameOneLevel } from "../../data/shallow.js";
import {
  checkFunction,
  isStale,
  retellStale,
  type Reading,
  type Scope,
  type View,
} from "../../internal/index.js";
import type { Renderer } from "./hooks.js";
import { getStore, ownerOf, sessionOf, type Provided } from "./session.js";
import type { Waiter } from "./waiting.js";

interface Load {
  session: Scope;
  value: unknown;
  /** The views whose flags it fired, each with the reading that it made stale. */
  staleViews?: Map<View & Waiter, Reading | undefined>;
}

/** What one `useLoad` has committed. */
interface Loaded {
  load: Load;
  replacedStores: number | undefined;
  /** How many loads in a row were each caused by the one before. */
  echoes: number;
}

/** React gives up after 50, with an error that names no cause. Preact never does. */
const MAX_ECHOES = 10;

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
  load.staleViews ??= new Map();
  load.staleViews.set(view, view._last);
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
  provided: Provided,
  store: Store<Value>,
): Value {
  const load = { session: ownerOf(provided), value: store };
  const value = holdViews(renderer, load, () => getStore(store, provided));
  renderer.useCommitEffect(() => tellAtCommit(renderer), [value]);
  return value;
}

/** Whether the render under way is the one by which a view catches up with `load`. */
function isCausedBy({ staleViews }: Load): boolean {
  return [...(staleViews ?? [])].some(([view, stale]) => {
    const isReplacing = stale !== undefined && view._shown === stale && view._last !== stale;
    return isReplacing && isStale(stale) && view._task === undefined;
  });
}

export function useHeldLoad<Value>(
  renderer: Renderer,
  provided: Provided,
  value: Value,
  put: (value: Value) => unknown,
): void {
  checkFunction(put, "load");
  // Only a commit counts, so an urgent render with the old value does not undo a transition's.
  const [state, setState] = renderer.useState(
    (): { last?: Loaded | undefined; hasWarned?: boolean } => ({}),
  );
  const { last } = state;
  const session = ownerOf(provided);
  const root = session._root;
  const isLoaded =
    last?.load.session === session &&
    Object.is(last.load.value, value) &&
    last.replacedStores === root._replacedStores;
  let loaded = last;
  if (!isLoaded) {
    const load = { session, value };
    const echoes = last && isCausedBy(last.load) ? last.echoes + 1 : 0;
    if (echoes < MAX_ECHOES) {
      holdViews(renderer, load, () => untrack(() => sessionOf(provided).run(() => put(value))));
    } else if (!state.hasWarned) {
      state.hasWarned = true;
      console.warn(
        "gargoyle-flags: useLoad has stopped a loop, in which each load rendered a parent and so brought a new value. Pass it a prop as it is, or a value from useMemo.",
      );
    }
    loaded = { load, echoes, replacedStores: root._replacedStores };
  }
  renderer.useEarlyEffect(() => {
    state.last = loaded;
  }, [loaded]);
  renderer.useCommitEffect(() => {
    if (!isLoaded) tellAtCommit(renderer);
    // A hot reload replaces a store at its first use, which may have come later in this render.
    if (loaded?.replacedStores !== root._replacedStores) setState({ ...state });
  });
}
