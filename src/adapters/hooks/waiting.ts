// Work that waits for the end of the tick. A view compares only then, since an edit may follow its
// trigger, and since many triggers then cost one comparison.

/** A view, or a group of views. Each waits with one task at most. */
export interface Waiter {
  /** Set while it waits. */
  _task?: ((waiter: never) => void) | undefined;
}

const waiting: Waiter[] = [];
/** Who has last promised to call `runWaiting`. React and Preact may share a page. */
let scheduledBy: (() => void) | undefined;

export function isAnyWaiting(): boolean {
  return waiting.length > 0;
}

/** `schedule` must see to it that `runWaiting` is called. */
export function wait<Who extends Waiter>(
  waiter: Who,
  task: (waiter: Who) => void,
  schedule: () => void,
): void {
  if (scheduledBy !== schedule) schedule();
  scheduledBy = schedule;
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
  scheduledBy = undefined;
}
