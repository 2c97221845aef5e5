// Keeping the timer's checks to short slices, and to a small share of the time.
import type { Stop } from "gargoyle-flags";
import type { Work } from "../../data/baseline.js";
import { startInterval, startTimer } from "../../internal/index.js";

/** How many milliseconds a check may hold up the page at a time. */
const SLICE = 8;
/** The checks take one part in this many of the time. */
const SHARE = 20;

/** Lets each costly subject rest between its checks, while the cheap ones go on at each. */
export class Pacer {
  #last = new WeakMap<object, { cost: number; at: number }>();

  /** Those of `items` that have rested enough. They share the time with `others`. */
  due<Item extends { key: object }>(items: Item[], others: Item[]): Item[] {
    const all = [...items, ...others];
    const total = all.reduce((sum, { key }) => sum + (this.#last.get(key)?.cost ?? 0), 0);
    return items.filter(({ key }) => {
      const last = this.#last.get(key);
      if (!last) return true;
      const rest = SHARE * Math.min(last.cost * all.length, total);
      return performance.now() - last.at >= rest;
    });
  }

  /** Does `work`, and notes the time that it took, without its pauses. */
  *time(key: object, work: Work<void>): Work<void> {
    const last = { cost: 0, at: performance.now() };
    this.#last.set(key, last);
    for (;;) {
      const start = performance.now();
      const { done } = work.next();
      last.cost += performance.now() - start;
      if (done) return;
      yield;
    }
  }
}

/** Starts some work every so often, unless the last is still going on, and does it in slices. */
export function repeatInSlices(
  every: number,
  start: () => Work<void>,
  onError: (error: unknown) => void,
): Stop {
  let cancelNextSlice: Stop | undefined;
  let isStopped = false;

  function doSlice(work: Work<void>): void {
    cancelNextSlice = undefined;
    const deadline = performance.now() + SLICE;
    try {
      while (!work.next().done && !isStopped) {
        if (performance.now() < deadline) continue;
        cancelNextSlice = startTimer(0, () => doSlice(work));
        return;
      }
    } catch (error) {
      onError(error);
    }
  }

  const stopInterval = startInterval(every, () => {
    if (cancelNextSlice === undefined) doSlice(start());
  });
  return () => {
    isStopped = true;
    stopInterval();
    cancelNextSlice?.();
  };
}
