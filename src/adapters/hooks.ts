// What React and Preact share. Each passes in its own hooks.
import type { Flags, Listener, ListenerOptions, ObjectFlag, Session, Stop } from "gargoyle-flags";
import { countOf, listen } from "./shared.js";

type UseRef = <Value>(initial: Value) => { current: Value };
type UseEffect = (effect: () => Stop, dependencies: unknown[]) => void;

/** Flags of a session, and their count when a component first rendered with them. */
export interface Target {
  session: Session;
  flags: (string | ObjectFlag)[];
  firstCount: number;
}

/** Returns the same target while the session and flags are the same, even for an inline array. */
export function useTarget(useRef: UseRef, session: Session, flags: Flags<string>): Target {
  const last = useRef<Target | undefined>(undefined);
  const list = [flags].flat();
  if (
    last.current?.session !== session ||
    last.current.flags.length !== list.length ||
    last.current.flags.some((flag, index) => flag !== list[index])
  ) {
    last.current = { session, flags: list, firstCount: countOf(session, flags) };
  }
  return last.current;
}

/** Listens to `target` while mounted, and calls whichever listener is `newest` by then. */
export function useListener(
  useEffect: UseEffect,
  target: Target,
  newest: { current: Listener },
  options?: ListenerOptions,
): void {
  useEffect(() => {
    const listener = newest.current;
    // Anything but a function goes to the core, which names the mistake.
    const forward = typeof listener === "function" ? () => newest.current() : listener;
    const name = options?.name ?? (listener?.name || "useOn");
    return listen(target.session, target.flags, target.firstCount, forward, { ...options, name });
  }, [target, options?.signal]);
}
