// Every kind of Redis client, and bridges made of them.
import * as ioredis6 from "ioredis";
import * as ioredis5 from "ioredis-5";
import * as redis6 from "redis";
import * as redis4 from "redis-4";
import * as redis5 from "redis-5";
import { expect, vi } from "vitest";
import { bridge } from "gargoyle-flags/bridge";
import { redisChannel } from "gargoyle-flags/redis";
import { collectErrors, setUp } from "../../helpers";

export const eventually = (read) => vi.waitFor(read, { timeout: 40_000, interval: 20 });
const addressesOf = ({ nodes }) => nodes.map(({ host, port }) => ({ host, port }));
const nodeRedis = { 4: redis4, 5: redis5, 6: redis6 };
const ioredis = { 5: ioredis5, 6: ioredis6 };
const each = (label, majors, create) =>
  Object.entries(majors).map(([major, library]) => [
    `${label} ${major}`,
    (redis) => create(library, redis),
  ]);

export const singles = [
  ...each("node-redis", nodeRedis, ({ createClient }, { url }) => createClient({ url })),
  ...each("ioredis", ioredis, ({ Redis }, { url }) => new Redis(url, { lazyConnect: true })),
];
export const clusters = [
  ...each("node-redis", nodeRedis, ({ createCluster }, { nodes }) =>
    createCluster({ rootNodes: nodes.map(({ url }) => ({ url })) }),
  ),
  [
    "node-redis with minimizeConnections",
    ({ nodes }) =>
      redis6.createCluster({ rootNodes: [{ url: nodes[1].url }], minimizeConnections: true }),
  ],
  ...each(
    "ioredis",
    ioredis,
    ({ Cluster }, redis) => new Cluster(addressesOf(redis), { lazyConnect: true }),
  ),
];
export const sentinels = [
  ...each("node-redis", { 5: redis5, 6: redis6 }, ({ createSentinel }, redis) =>
    createSentinel({ name: "main", sentinelRootNodes: addressesOf(redis) }),
  ),
  ...each(
    "ioredis",
    ioredis,
    ({ Redis }, redis) =>
      new Redis({ name: "main", sentinels: addressesOf(redis), lazyConnect: true }),
  ),
];

/** Starts a deployment, and returns it with a function that makes a pair of clients for it. */
export async function deploy(start, onTestFinished) {
  const redis = await start();
  const clients = [];
  onTestFinished(async () => {
    const close = async (client) => (client.destroy ? client.destroy() : client.disconnect());
    await Promise.allSettled(clients.map(close));
    await redis.end();
  });
  const pairOf = (create) =>
    [1, 2].map(() => clients[clients.push(create(redis).on("error", () => {})) - 1]);
  return { redis, pairOf };
}

/** A bridge that is made before its clients connect. It sends its own name, and "opens" counts opens. */
export async function join(pair, name, names) {
  const app = setUp();
  app.init(names, "opens");
  const errors = collectErrors(app.session);
  const stop = bridge(app.session, redisChannel(...pair, "test"), {
    send: name,
    receive: [...names, "opens"],
  });
  await Promise.all(pair.map((client) => client.connect()));
  await eventually(() => expect(app.watch("opens"), name).toBeGreaterThan(0));
  return { ...app, name, errors, stop, pair };
}

/** Each server's trigger reaches all the others, and not by way of their catching up. */
export async function expectAllToHearAll(servers) {
  const heardOf = (name) => servers.map(({ watch }) => watch(name) - watch("opens"));
  for (const { name, fire } of servers) {
    const before = heardOf(name);
    fire(name);
    await eventually(() =>
      expect(
        servers.filter((_, at) => heardOf(name)[at] <= before[at]).map((deaf) => deaf.name),
        name,
      ).toEqual([]),
    );
  }
}
