import { afterEach, expect, test, vi } from "vitest";
import { Numberer } from "../../src/remote/redis/numbering";
import { Subscription } from "../../src/remote/redis/subscription";

afterEach(() => void vi.useRealTimers());

// On a model of Redis, as the two probes must overlap to the millisecond.
test("a probe that is heard after another has started is not taken for lost", async () => {
  vi.useFakeTimers();
  const probes = [];
  let hear;
  const connection = {
    isReady: () => true,
    watch: () => () => {},
    subscribe: async (_, listener) => void (hear = listener),
    unsubscribe: async () => {},
    publish: async (_, text) => probes.push(text),
  };
  const route = {
    choose: () => connection,
    ask: async (_, send) => ({ kind: "done", result: await send(connection) }),
    giveUp: vi.fn(),
  };
  const onOpen = vi.fn();
  const ends = {
    name: "test",
    publisher: route,
    subscriber: route,
    numberer: new Numberer(vi.fn()),
  };
  const subscription = new Subscription(ends, vi.fn(), onOpen);

  // Silence brings the first probe, which is lost. A failed send brings the second.
  while (probes.length === 0) await vi.advanceTimersByTimeAsync(10);
  await vi.advanceTimersByTimeAsync(1800);
  subscription.recover(true);
  await vi.advanceTimersByTimeAsync(300);
  expect(probes).toHaveLength(3);

  for (const text of probes.slice(1)) hear(text);
  await vi.advanceTimersByTimeAsync(3000);
  expect([route.giveUp.mock.calls.length, onOpen.mock.calls.length]).toEqual([0, 2]);
  subscription.stop();
});
