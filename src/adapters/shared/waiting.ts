// Views that have heard a trigger, and wait for the end of the tick to see whether they must render.
import type { View } from "../../internal/index.js";
import type { Take } from "./view.js";

export interface WaitingView extends View {
  /** Asks the framework for a render. */
  _render(): void;
  /** What it is to do then. Set while it waits. */
  _task?: ((view: WaitingView) => void) | undefined;
}

/** What the two kinds of view do differently, in a framework that reads at each render. */
export interface Manner {
  name: string;
  take: Take;
  onTrigger(view: WaitingView): void;
}

const waiting: WaitingView[] = [];

/** If so, a parent may be about to remove a view that fails. */
export function isAnyWaiting(): boolean {
  return waiting.length > 0;
}

/** `later` must see to it that `runWaiting` is called. */
export function wait(
  view: WaitingView,
  task: (view: WaitingView) => void,
  later: () => void,
): void {
  if (!isAnyWaiting()) later();
  if (view._task === undefined) waiting.push(view);
  view._task = task;
}

export function runWaiting(): void {
  for (const view of waiting) {
    const task = view._task;
    view._task = undefined;
    try {
      task?.(view);
    } catch (error) {
      // The others must still have their turn.
      void Promise.reject(error as Error);
    }
  }
  waiting.length = 0;
}

export function render(view: WaitingView): void {
  view._render();
}
