// Views that have heard a trigger, and wait for the end of the tick to see whether they must render.
import type { View } from "../../internal/index.js";
import type { Take } from "./view.js";

/** A view, or a group of views. */
export interface Waiter {
  /** What it is to do at the end of the tick. Set while it waits. */
  _task?: ((waiter: never) => void) | undefined;
}

export interface WaitingView extends View, Waiter {
  /** Asks the framework for a render. */
  _render(): void;
}

/** What the two kinds of view do differently, in a framework that reads at each render. */
export interface Manner {
  name: string;
  take: Take;
  onTrigger(view: WaitingView): void;
}

const waiting: Waiter[] = [];

/** If so, a parent may be about to remove a view that fails. */
export function isAnyWaiting(): boolean {
  return waiting.length > 0;
}

/** `later` must see to it that `runWaiting` is called. */
export function wait<Who extends Waiter>(
  waiter: Who,
  task: (waiter: Who) => void,
  later: () => void,
): void {
  if (!isAnyWaiting()) later();
  if (waiter._task === undefined) waiting.push(waiter);
  waiter._task = task;
}

export function runWaiting(): void {
  for (const waiter of waiting) {
    const task = waiter._task;
    waiter._task = undefined;
    try {
      task?.(waiter as never);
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
