// Keeping the timer's checks to short slices, and to a small share of the time.
import type { Stop } from "gargoyle-flags";
import type { Work } from "../../data/baseline.js";
import { startInterval, startTimer } from "../../internal/index.js";

/** How many milliseconds a check may hold up the page at a time. */
const SLICE = 8;
/** The checks take one part in this many of the time. */
const SHARE = 20;
const ITEMS_PER_PAUSE = 50;

/** Calls `fn` with each item, and pauses now and then. */
export function* eachOf<Item>(items: Iterable<Item>, fn: (item: Item) => unknown): Work<void> {
  let steps = 0;
  for (const item of items) {
    fn(item);
    steps++;
    if (steps % ITEMS_PER_PAUSE === 0) yield;
  }
}

/** Returns those of `items` that are wanted, and pauses now and then. */
export function* select<Item>(
  items: Iterable<Item>,
  isWanted: (item: Item) => boolean = () => true,
): Work<Item[]> {
  const selected: Item[] = [];
  yield* eachOf(items, (item) => isWanted(item) && selected.push(item));
  return selected;
}

/** Lets each costly subject rest between its checks, while the cheap ones go on at each. */
export class Pacer {
  #last = new WeakMap<object, { cost: number; at: number }>();
  /** How many subjects of each kind there are, and what one check of them all costs. */
  #loads = new Map<string, { count: number; cost: number }>();

  /** Those of `items` that have rested enough. They share the time with those of other kinds. */
  *due<Item extends { key: object }>(kind: string, items: Item[]): Work<Item[]> {
    const load = { count: items.length, cost: 0 };
    yield* eachOf(items, ({ key }) => {
      load.cost += this.#last.get(key)?.cost ?? 0;
    });
    const loads = [...this.#loads.set(kind, load).values()];
    const count = loads.reduce((sum, each) => sum + each.count, 0);
    const total = loads.reduce((sum, each) => sum + each.cost, 0);
    const now = performance.now();
    return yield* select(items, ({ key }) => {
      const last = this.#last.get(key);
      return !last || now - last.at >= SHARE * Math.min(last.cost * count, total);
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
