import { check } from "../internal/index.js";

/** A longer delay overflows the timer, which then fires at once. */
export function checkEvery(every: unknown): void {
  const isDelay = typeof every === "number" && every > 0 && every < 2 ** 31;
  check(isDelay, "every", "a number of milliseconds, above 0 and below 2^31");
}
