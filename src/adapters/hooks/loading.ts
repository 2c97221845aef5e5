// `useStore` and `useLoad` for React and Preact: the two hooks that may fire flags during a render.
import { untrack, type Store } from "gargoyle-flags";
import { checkFunction, isStale, type Load } from "../../internal/index.js";
import { getStore, ownerOf, sessionOf, type Provided } from "../shared/session.js";
import type { Framework } from "./framework.js";
import { releaseAtCommit, runLoad, type HoldingLoad } from "./held-views.js";

/** One load of a `useLoad`. */
interface ValueLoad extends HoldingLoad {
  /** How many stores a hot reload had replaced by its end. */
  replacedStores?: number | undefined;
  /** How many loads in a row, up to this one, were each caused by the one before. */
  rounds: number;
  state: LoadState;
}

interface LoadState {
  /** Only a commit counts, so an urgent render with the old value does not undo a transition's. */
  committed?: ValueLoad;
  hasWarned?: boolean;
}

/** React gives up after 50, with an error that names no cause. Preact never does. */
const MAX_ROUNDS = 10;
/** More, as a user may also start many transitions in a row, each of which suspends. */
const MAX_RESTARTS = 20;

export function useProvidedStore<Value>(
  framework: Framework,
  provided: Provided,
  store: Store<Value>,
): Value {
  const load = { session: ownerOf(provided), value: store };
  const value = runLoad(framework, load, () => getStore(store, provided));
  framework.useCommitEffect(() => releaseAtCommit(framework), [value]);
  return value;
}

/** Whether the render under way is the one by which a view catches up with `load`. */
function isRenderCausedBy({ staleViews }: HoldingLoad): boolean {
  return [...(staleViews ?? [])].some(([view, stale]) => {
    const isReplacing = stale !== undefined && view._shown === stale && view._last !== stale;
    const isComparing = view._task !== undefined && view._last?._value === stale?._value;
    return isReplacing && isStale(stale) && !isComparing;
  });
}

function isUpToDate(load: ValueLoad): boolean {
  return load.replacedStores === load.session._root._replacedStores;
}

function warnOfLoop(state: LoadState): void {
  if (state.hasWarned) return;
  state.hasWarned = true;
  console.warn(
    "gargoyle-flags: useLoad has stopped a loop, in which each load caused another render, which brought a new value. Pass it a prop as it is, or a value from useMemo.",
  );
}

/**
 * A nested inline value cannot be told to be the one that the last attempt loaded, so the attempts are
 * counted. It is no closure, which would keep every earlier load of the component alive.
 */
function isLoop(this: ValueLoad, earlier: Load[]): boolean {
  this.restarts = 1 + Math.max(0, ...earlier.map(({ restarts = 0 }) => restarts));
  if (this.restarts <= MAX_RESTARTS) return false;
  warnOfLoop(this.state);
  return true;
}

export function useLoadedValue<Value>(
  framework: Framework,
  provided: Provided,
  value: Value,
  put: (value: Value) => unknown,
): void {
  checkFunction(put, "load");
  const [state, setState] = framework.useState((): LoadState => ({}));
  const session = ownerOf(provided);
  const last = state.committed;

  function startLoad(): ValueLoad {
    const rounds = last && isRenderCausedBy(last) ? last.rounds + 1 : 0;
    const started: ValueLoad = { session, value, rounds, state, isLoop };
    const callPut = (): unknown => sessionOf(provided).run(() => put(value));
    if (rounds < MAX_ROUNDS) runLoad(framework, started, () => untrack(callPut));
    else warnOfLoop(state);
    started.replacedStores = session._root._replacedStores;
    return started;
  }

  const isLoaded = last?.session === session && Object.is(last.value, value) && isUpToDate(last);
  const load = isLoaded ? last : startLoad();
  framework.useEarlyEffect(() => {
    state.committed = load;
  }, [load]);
  framework.useCommitEffect(() => {
    if (!isLoaded) releaseAtCommit(framework);
    // A hot reload replaces a store at its first use, which may have come later in this render.
    if (!isUpToDate(load)) setState({ ...state });
  });
}
