// A function that asks for the time may give a new result with no change to any data.
import type { Stop } from "gargoyle-flags";

/** Puts `value` in the place of a property, and returns how to undo that. A frozen one stays. */
function replace(holder: object, key: string, value: unknown): Stop {
  const own = Object.getOwnPropertyDescriptor(holder, key);
  Reflect.defineProperty(holder, key, { value, configurable: true, writable: true });
  return () => {
    if (own) Reflect.defineProperty(holder, key, own);
    else Reflect.deleteProperty(holder, key);
  };
}

/** Calls `fn`, and calls `onAsk` whenever that asks for the time. It gets the real time. */
export function watchClock<Result>(fn: () => Result, onAsk: () => void): Result {
  const watchedDate = new Proxy(Date, {
    get(target, key): unknown {
      if (key === "now") onAsk();
      return Reflect.get(target, key);
    },
    construct(target, args, newTarget): object {
      if (args.length === 0) onAsk();
      return Reflect.construct(target, args, newTarget) as object;
    },
  });
  const now = performance.now.bind(performance);
  function watchedNow(): number {
    onAsk();
    return now();
  }
  const undos = [replace(globalThis, "Date", watchedDate), replace(performance, "now", watchedNow)];
  try {
    return fn();
  } finally {
    for (const undo of undos) undo();
  }
}

export function asksForTime(fn: () => unknown): boolean {
  let hasAsked = false;
  watchClock(fn, () => {
    hasAsked = true;
  });
  return hasAsked;
}

/** Lets a function that tells the time show it. A fake clock never moves, hence the bound. */
export function waitForClock(): void {
  const start = Date.now();
  let spins = 0;
  while (spins < 1e5 && Date.now() === start) spins++;
}
