// Trying again, on timers that keep no process alive.
import type { Stop } from "gargoyle-flags";
import { startTimer } from "../../internal/index.js";

const FIRST_DELAY = 50;
const LAST_DELAY = 2000;

export interface Retry {
  /** Makes an attempt now, or else right after the one in progress. */
  now(this: void): void;
  /** Makes one after a pause, so that a failure which follows each success cannot spin. */
  later(this: void): void;
  /** Whether an attempt is in progress, or due. */
  isUnderWay(this: void): boolean;
  stop(this: void): void;
}

/** Repeats `attempt` until it gives true. `isCurrent` says that no newer one has been asked for. */
export function createRetry(
  attempt: (isCurrent: () => boolean) => Promise<boolean> | boolean,
): Retry {
  let cancelPause: Stop | undefined;
  let delay = FIRST_DELAY;
  let state: "idle" | "running" | "outdated" | "stopped" = "idle";
  const isCurrent = (): boolean => state === "running";

  async function run(): Promise<void> {
    cancelPause?.();
    cancelPause = undefined;
    state = "running";
    let isDone = false;
    try {
      isDone = await attempt(isCurrent);
    } finally {
      finish(isDone);
    }
  }

  function start(): void {
    void run();
  }

  function finish(isDone: boolean): void {
    if (state === "stopped") return;
    if (state === "outdated") return start();
    state = "idle";
    if (isDone) delay = FIRST_DELAY;
    else pause();
  }

  function pause(): void {
    if (cancelPause) return;
    cancelPause = startTimer(delay, start);
    delay = Math.min(delay * 2, LAST_DELAY);
  }

  function ask(begin: () => void): void {
    if (state === "idle") begin();
    else if (state === "running") state = "outdated";
  }

  return {
    now: () => ask(start),
    later: () => ask(pause),
    isUnderWay: () => state !== "idle" || cancelPause !== undefined,
    stop() {
      state = "stopped";
      cancelPause?.();
    },
  };
}

export class Timeout extends Error {}

/** Gives up waiting for `work`, as a client may queue a command for as long as it is down. */
export function within<Result>(ms: number, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const stopTimer = startTimer(ms, () =>
      reject(new Timeout(`Redis did not answer in ${ms} ms.`)),
    );
    void Promise.resolve(work).then(resolve, reject).finally(stopTimer);
  });
}
