import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, expect, test, vi } from "vitest";
import { debounce, throttle } from "gargoyle-flags";
import { diagnose } from "gargoyle-flags/debug";
import { setUp } from "../helpers";

afterEach(() => void vi.useRealTimers());

test.each([
  [debounce, 0],
  [throttle, 1],
])(
  "a waiting %o ends with its scope, though fake timers came in between",
  async (wrapper, calls) => {
    const { on, fire, dispose } = setUp();
    const listener = vi.fn();
    on("a", wrapper(5, listener));
    fire("a");
    fire("a");
    vi.useFakeTimers();
    dispose();
    await sleep(30);
    expect(listener).toHaveBeenCalledTimes(calls);
  },
);

test("a diagnosis's timer ends at its stop, though fake timers came in between", async () => {
  const { session, observe } = setUp();
  const write = vi.fn();
  const { stop } = diagnose(session, { every: 5, write });
  observe(() => {});
  vi.useFakeTimers();
  stop();
  await sleep(30);
  expect(write).not.toHaveBeenCalled();
});
