import { once } from "node:events";
import { connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { bridge } from "gargoyle-flags/bridge";
import { redisChannel } from "gargoyle-flags/redis";
import { setUp } from "../../helpers";
import { deploy, eventually, join, singles } from "./fleet";
import { startRedis } from "./redis-server.js";

const LATENCY = 10;

/** Returns the address of a proxy that delays each direction. */
async function slowLinkTo({ host, port }, onTestFinished) {
  const proxy = createServer((near) => {
    const far = connect(port, host);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from.setNoDelay().on("error", () => {});
      from.on("data", (data) => setTimeout(() => to.write(data), LATENCY));
      from.on("close", () => to.destroy());
    }
  }).listen(0, "127.0.0.1");
  await once(proxy, "listening");
  onTestFinished(() => void proxy.close());
  return { url: `redis://127.0.0.1:${proxy.address().port}` };
}

test.concurrent.for(singles)(
  "on a slow link, a new session of %s hears on the name that the last one is leaving",
  async ([, create], { onTestFinished }) => {
    const { redis, pairOf } = await deploy(startRedis, onTestFinished);
    const link = await slowLinkTo(redis, onTestFinished);
    const sender = await join(pairOf(create), "a", ["a"]);
    const pair = pairOf(() => create(link));
    let receiver = await join(pair, "b", ["a", "b"]);
    for (const gap of [0, 3, 8, 15, 25]) {
      receiver.dispose();
      await sleep(gap);
      receiver = setUp();
      bridge(receiver.session, redisChannel(...pair, "test"), { receive: ["a", "b"] });
      await eventually(() => expect(receiver.watch("b")).toBeGreaterThan(0));
      await sleep(10 * LATENCY);
      sender.fire("a");
      // Catching up fires both flags, and only the message itself fires one.
      await eventually(() => expect(receiver.watch("a") - receiver.watch("b")).toBe(1));
    }
  },
);
