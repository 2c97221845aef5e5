// Losses of which no client tells. Each receiver must be fresh within 30 s of Redis serving again.
import { execFile } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { createClient } from "redis";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { bridge } from "gargoyle-flags/bridge";
import { redisChannel } from "gargoyle-flags/redis";
import { setUp } from "../../helpers";
import { buildRelease, RELEASES } from "../releases.js";
import { clusters, deploy, eventually, join, sentinels, singles } from "./fleet";
import { startCluster, startRedis, startSentinel } from "./redis-server.js";

const inTime = (read) => vi.waitFor(read, { timeout: 30_000, interval: 50 });
const only = (kinds, library) => kinds.filter(([name]) => name.startsWith(library));
const NAMES = ["a", "b"];

/** Resolves once `receiver` has heard of a trigger that `sender` makes now. */
function fireAndAwait(sender, receiver) {
  const before = receiver.watch(sender.name);
  sender.fire(sender.name);
  return () => inTime(() => expect(receiver.watch(sender.name)).toBeGreaterThan(before));
}

beforeAll(() => Object.keys(RELEASES).forEach(buildRelease), 300_000);

describe.concurrent("a silent loss", { timeout: 150_000 }, () => {
  test.for(only(sentinels, "ioredis"))(
    "%s still publishes to the old master after a planned failover",
    async ([, create], { onTestFinished }) => {
      const { redis, pairOf } = await deploy(startSentinel, onTestFinished);
      const sender = await join(pairOf(create), "a", NAMES);
      const [sentinel] = redis.nodes;
      await eventually(async () =>
        expect(await sentinel.cli("sentinel", "failover", "main")).toBe("OK"),
      );
      await eventually(async () =>
        expect(await sentinel.cli("sentinel", "get-master-addr-by-name", "main")).toContain(
          `${redis.replica.port}`,
        ),
      );
      const receiver = await join(pairOf(create), "b", NAMES);
      expect(sender.pair[0].stream.remotePort).toBe(redis.master.port);
      await fireAndAwait(sender, receiver)();
      expect(sender.errors).toEqual([]);
    },
  );

  test.for(only(clusters, "ioredis"))(
    "a cluster of %s loses only its subscriber's connection",
    async ([, create], { onTestFinished }) => {
      const { redis, pairOf } = await deploy(startCluster, onTestFinished);
      const receiver = await join(pairOf(create), "b", NAMES);
      const sender = await join(pairOf(only(clusters, "node-redis 6")[0][1]), "a", NAMES);
      const before = receiver.watch("opens");
      // In one step, so that the trigger is sure to fall in the gap.
      const publisher = sender.pair[0].masters[0].client;
      const nodes = await Promise.all(
        redis.nodes.map(({ url }) => createClient({ url }).connect()),
      );
      const subscribers = (await Promise.all(nodes.map((node) => node.clientList()))).map((list) =>
        list.filter(({ name }) => name.startsWith("ioredis-cluster(subscriber")),
      );
      const publish = publisher.publish.bind(publisher);
      vi.spyOn(publisher, "publish").mockImplementationOnce(async (...args) => {
        const kills = subscribers.flatMap((list, at) =>
          list.map(({ id }) =>
            nodes[at]
              .multi()
              .addCommand(["CLIENT", "KILL", "ID", `${id}`])
              .publish(...args)
              .exec(),
          ),
        );
        await Promise.all(kills);
        nodes.forEach((node) => node.destroy());
        return publish(args[0], "other traffic");
      });
      await fireAndAwait(sender, receiver)();
      expect(receiver.watch("opens")).toBe(before + 1);
    },
  );

  test.for(clusters)(
    "the node that a cluster of %s subscribes on freezes",
    async ([, create], { onTestFinished }) => {
      const { redis, pairOf } = await deploy(startCluster, onTestFinished);
      const receiver = await join(pairOf(create), "b", NAMES);
      const counts = await Promise.all(
        redis.nodes.map((node) => node.cli("pubsub", "numsub", "test")),
      );
      const frozen = redis.nodes[counts.findIndex((count) => count.endsWith("1"))];
      const { url } = redis.nodes.find((node) => node !== frozen);
      const sender = await join(
        pairOf(() => createClient({ url })),
        "a",
        NAMES,
      );
      frozen.freeze();
      await fireAndAwait(sender, receiver)();
      await fireAndAwait(sender, receiver)();
    },
  );

  test.for([
    [...singles[2], startRedis],
    [...clusters[2], startCluster],
    [...clusters.at(-1), startCluster],
  ])(
    "%s with no right to publish receives, and is told so once (%#)",
    async ([, create, start], { onTestFinished }) => {
      const { redis, pairOf } = await deploy(start, onTestFinished);
      const nodes = redis.nodes ?? [redis];
      for (const { cli } of nodes) {
        await cli("acl", "setuser", "writer", "on", ">secret", "+@all", "&*", "~*");
        await cli("acl", "setuser", "default", "-publish");
      }
      const pair = pairOf(create);
      const refusals = [];
      for (const client of pair) client.on("error", ({ message }) => refusals.push(message));
      const receiver = await join(pair, "b", NAMES);
      await sleep(21_000);
      const url = nodes[0].url.replace("//", "//writer:secret@");
      await fireAndAwait(
        await join(
          pairOf(() => createClient({ url })),
          "a",
          NAMES,
        ),
        receiver,
      )();
      expect([refusals, receiver.errors, receiver.watch("opens")]).toEqual([
        [expect.stringContaining("NOPERM")],
        [],
        1,
      ]);
    },
  );

  test("with no fault nothing fires twice, for one who joins late either, and an idle fleet shares its probes", async ({
    onTestFinished,
  }) => {
    const { redis, pairOf } = await deploy(startRedis, onTestFinished);
    const joinOne = (_, at) => join(pairOf(singles[at % singles.length][1]), "a", NAMES);
    const early = await Promise.all(Array.from({ length: 20 }, joinOne));
    early[0].fire("a");
    await sleep(300);
    const late = await joinOne(0, 0);
    await redis.cli("config", "resetstat");
    await sleep(32_000);
    expect([new Set(early.map(({ watch }) => watch("a"))), late.watch("a")]).toEqual([
      new Set([2]),
      1,
    ]);
    // Four repeats, and a probe for each five seconds of silence. Each channel alone would send 80.
    const publishes = Number(
      /cmdstat_publish:calls=(\d+)/.exec(await redis.cli("info", "commandstats"))[1],
    );
    expect(publishes).toBeGreaterThan(4);
    expect(publishes).toBeLessThan(20);
  });

  test.for(Object.keys(RELEASES))(
    "a fleet with %s hears each trigger once, both ways",
    async (version, { onTestFinished }) => {
      const { redis } = await deploy(startRedis, onTestFinished);
      const args = ["tests/integration/redis/mixed-fleet.js", redis.url, version];
      const { stdout } = await promisify(execFile)(process.execPath, args);
      expect(JSON.parse(stdout)).toEqual(Array(2).fill([2, 2, 1]));
    },
  );

  test("each kind of client makes good a message that never came, once", async ({
    onTestFinished,
  }) => {
    const { pairOf } = await deploy(startRedis, onTestFinished);
    const receivers = await Promise.all(
      singles.map(([, create]) => join(pairOf(create), "b", NAMES)),
    );
    const [pair, { session, fire }] = [pairOf(singles[0][1]), setUp()];
    await Promise.all(pair.map((client) => client.connect()));
    bridge(session, redisChannel(...pair, "test"), { send: "a" });
    vi.spyOn(pair[0], "publish").mockResolvedValueOnce(0);
    fire("a");
    await sleep(6000);
    expect(receivers.map(({ watch }) => watch("opens"))).toEqual(singles.map(() => 2));
  });
});
