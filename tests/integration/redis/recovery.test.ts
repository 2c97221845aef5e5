// The same outages, for every kind of client.
import { setTimeout as sleep } from "node:timers/promises";
import * as ioredis6 from "ioredis";
import * as redis6 from "redis";
import * as redis4 from "redis-4";
import * as redis41 from "redis-4.1";
import * as redis5 from "redis-5";
import { describe, expect, test } from "vitest";
import { bridge } from "gargoyle-flags/bridge";
import { redisChannel } from "gargoyle-flags/redis";
import { runInNode, setUp, thrownBy } from "../../helpers";
import {
  clusters,
  deploy,
  eventually,
  expectAllToHearAll,
  join,
  sentinels,
  singles,
} from "./fleet";
import { startCluster, startRedis, startSentinel } from "./redis-server.js";

describe.concurrent.each([
  ["one server", startRedis, singles],
  ["a cluster", startCluster, clusters],
  ["a sentinel", startSentinel, sentinels],
])("every client of %s, opposite every other", (_, start, kinds) => {
  const restart = async (redis, meanwhile) => {
    await redis.kill();
    await meanwhile();
    // Longer than the clients wait for a command.
    await sleep(7000);
    await redis.start();
  };
  const failOver = (redis, meanwhile) => Promise.all([redis.failOver(), meanwhile()]);
  const outages = start === startRedis ? { restart } : { restart, failOver };

  test.for(Object.keys(outages))(
    "catches up after a %s",
    { timeout: 180_000 },
    async (outage, { onTestFinished }) => {
      const { redis, pairOf } = await deploy(start, onTestFinished);
      const names = kinds.map(([name]) => name);
      const servers = await Promise.all(
        kinds.map(([name, create]) => join(pairOf(create), name, names)),
      );
      await expectAllToHearAll(servers);

      let before;
      await outages[outage](redis, async () => {
        await sleep(100);
        before = servers.map(({ watch }) => names.map((name) => watch(name)));
        for (const { name, fire } of servers) fire(name);
      });
      // Whether by the message or by catching up, each is told of what each other fired meanwhile.
      await eventually(() => {
        const missed = servers.flatMap(({ name, watch }, at) =>
          names
            .filter((other, index) => watch(other) <= before[at][index])
            .map((other) => `${name} of ${other}`),
        );
        expect(missed).toEqual([]);
      });
      await eventually(async () => {
        const opens = servers.map(({ watch }) => watch("opens"));
        await sleep(4500);
        expect(servers.map(({ watch }) => watch("opens"))).toEqual(opens);
      });
      await expectAllToHearAll(servers);
    },
  );
});

describe.concurrent.each(singles)("%s", (_, create) => {
  test("a publish that Redis refuses during a slow script is made good", async ({
    onTestFinished,
  }) => {
    const { redis, pairOf } = await deploy(
      () => startRedis(["busy-reply-threshold 10"]),
      onTestFinished,
    );
    const [left, right] = await Promise.all(
      ["a", "b"].map((name) => join(pairOf(create), name, ["a", "b"])),
    );
    const script = redis.cli("eval", "while true do end", 0);
    await eventually(async () => expect(await redis.cli("get", "x")).toContain("BUSY"));
    left.fire("a");
    await eventually(() => expect(`${left.errors}`).toContain("BUSY"));
    await sleep(300);
    await redis.cli("script", "kill");
    await script;
    await eventually(() => expect(right.watch("a")).toBe(2));
    expect([left.errors.length, left.watch("opens"), right.watch("opens")]).toEqual([1, 2, 1]);
  });

  test("a bridge that stops as its subscriber's connection dies leaves no subscription", async ({
    onTestFinished,
  }) => {
    const { redis, pairOf } = await deploy(startRedis, onTestFinished);
    const { stop, pair } = await join(pairOf(create), "a", ["a"]);
    const killed = redis.kill();
    stop();
    await killed;
    await redis.start();
    await eventually(() => expect(pair[1].isReady ?? pair[1].status === "ready").toBe(true));
    await pair[1].subscribe("marker", ...(pair[1].status ? [] : [Date]));
    await eventually(async () =>
      expect(await redis.cli("pubsub", "numsub", "test")).toBe("test\n0"),
    );
  });

  test("1,000 channels share one pair of clients with no warning, and stop one by one", async ({
    onTestFinished,
  }) => {
    const { redis, pairOf } = await deploy(startRedis, onTestFinished);
    const pair = pairOf(create);
    const countListeners = () =>
      pair.flatMap((client) => ["ready", "message"].map((event) => client.listenerCount(event)));
    await Promise.all(pair.map((client) => client.connect()));
    const before = countListeners();
    const { session, watch } = setUp();
    const stops = Array.from({ length: 1001 }, (_, at) =>
      bridge(session, redisChannel(...pair, `channel${at % 1000}`), { receive: "a" }),
    );
    await eventually(() => expect(watch("a")).toBe(1001));
    expect(Math.max(...countListeners())).toBeLessThan(Math.max(...before) + 2);
    for (const stop of stops.splice(0, 1000)) stop();
    await eventually(async () => expect(await redis.cli("pubsub", "channels")).toBe("channel0"));
    await redis.cli("publish", "channel0", '{"gargoyle":1,"from":"cli","flags":["a"]}');
    await eventually(() => expect(watch("a")).toBe(1002));
    stops[0]();
    await eventually(() => expect(countListeners()).toEqual(before));
  });
});

test("lazy ioredis clients that nobody connects are connected, and databases share channels", async ({
  onTestFinished,
}) => {
  const { pairOf } = await deploy(startRedis, onTestFinished);
  const [left, right] = [setUp(), setUp()];
  for (const [db, { session }] of [left, right].entries()) {
    const pair = pairOf(({ url }) => new ioredis6.Redis(url, { lazyConnect: true, db }));
    bridge(session, redisChannel(...pair, "test"), "a");
  }
  await eventually(() => expect([left.watch("a"), right.watch("a")]).toEqual([1, 1]));
  left.fire("a");
  await eventually(() => expect(right.watch("a")).toBe(2));
});

test.each([
  ["legacyMode", () => redis4.createClient({ legacyMode: true })],
  ["4.2 or later", () => redis41.createClient()],
  ["pool", () => redis5.createClientPool()],
  ["pool", () => redis6.createClientPool()],
])("a client that cannot work is refused: %s", (cause, create) => {
  for (const pair of [
    [create(), redis6.createClient()],
    [redis6.createClient(), create()],
  ]) {
    expect(thrownBy(() => redisChannel(...pair, "x"))).toMatchObject({
      code: "INVALID_ARGUMENT",
      message: expect.stringContaining(cause),
    });
  }
});

test("trying again keeps no process alive", () => {
  const output = runInNode(`
    import { init } from "gargoyle-flags";
    import { bridge } from "gargoyle-flags/bridge";
    import { redisChannel } from "gargoyle-flags/redis";
    import { createClient } from "redis";
    const session = init("a");
    session.events.on("error", ({ error }) => console.log(error.message));
    bridge(session, redisChannel(createClient(), createClient(), "app"), "a");
    session.trigger("a");`);
  expect(output).toContain("not connected");
});
