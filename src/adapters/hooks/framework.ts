// React and Preact share the hooks in this folder. Each passes in its own primitives.
import type { Stop } from "gargoyle-flags";
import { isSameList } from "../../data/contents.js";

type UseState = <Value>(create: () => Value) => [Value, (next: Value) => void];
type UseEffect = (effect: () => Stop | void, dependencies?: unknown[]) => void;

export interface Framework {
  useState: UseState;
  /** Runs at each commit, in a hidden tree too, before any other effect. */
  useEarlyEffect: UseEffect;
  /** Runs during a commit, and may ask for renders. */
  useCommitEffect: (effect: () => void, dependencies?: unknown[]) => void;
  /** The kind of effect in which to subscribe. */
  useEffect: UseEffect;
  /** Calls `task` at the end of this tick, and perhaps more than once. */
  afterTick: (task: () => void) => void;
}

/** Like `useMemo`, but in the component's state, which a hot reload leaves alone. */
export function useLasting<Value>(
  useState: UseState,
  create: () => Value,
  inputs: unknown[],
): Value {
  const [state, setState] = useState(() => ({ inputs, value: create() }));
  if (isSameList(state.inputs, inputs)) return state.value;
  const value = create();
  setState({ inputs, value });
  return value;
}
