import { createClient } from "redis";
import { createClient as createClient4 } from "redis-4";
import { createClient as createClient5 } from "redis-5";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { bridge } from "gargoyle-flags/bridge";
import { redisChannel } from "gargoyle-flags/redis";
import { startRedis } from "./redis-server.js";
import { collectErrors, runInNode, setUp, thrownBy } from "../../helpers";

let redis;
const clients = [];
const eventually = (read) => expect.poll(read, { timeout: 20_000 });

beforeEach(async () => void (redis = await startRedis()));
afterEach(async () => {
  for (const client of clients.splice(0)) if (client.isOpen) await client.disconnect();
  await redis.end();
});

describe.each([
  [4, createClient4],
  [5, createClient5],
  [6, createClient],
])("node-redis %i", (_, create) => {
  function newClient() {
    const client = create({ url: redis.url, socket: { reconnectStrategy: () => 20 } });
    clients.push(Object.assign(client, { errors: [] }));
    return client.on("error", (error) => client.errors.push(error.message));
  }

  /** A bridge made before its clients connect. */
  function newServer() {
    const app = setUp();
    const [publisher, subscriber] = [newClient(), newClient()];
    const flags = { send: ["a", "b"], receive: ["a", "b", "c"] };
    const stop = bridge(app.session, redisChannel(publisher, subscriber, "test"), flags);
    const connect = () => Promise.all([publisher.connect(), subscriber.connect()]);
    return {
      ...app,
      publisher,
      subscriber,
      stop,
      connect,
      opens: () => app.watch("c"),
      errors: collectErrors(app.session),
    };
  }

  async function openServer() {
    const server = newServer();
    await server.connect();
    await eventually(server.opens).toBe(1);
    return server;
  }

  test("a trigger arrives once, and its sender does not hear it again", async () => {
    const [left, right] = [await openServer(), await openServer()];
    left.fire("a");
    await eventually(() => right.watch("a")).toBe(2);
    right.fire("b");
    await eventually(() => left.watch("b")).toBe(2);
    expect([left.watch("a"), right.watch("a")]).toEqual([2, 2]);
  });

  test("an outage holds one message, and each side then refreshes once", async () => {
    const [left, right] = [await openServer(), await openServer()];
    const publish = vi.spyOn(left.publisher, "publish");
    await redis.kill();
    await eventually(() => clients.some((client) => client.isReady)).toBe(false);
    for (let index = 0; index < 1000; index++) left.fire("a", "b");
    expect(left.errors).toHaveLength(1);
    await redis.start();
    await eventually(() => [left.opens(), right.opens()]).toEqual([2, 2]);
    expect(publish.mock.calls).toEqual([["test", expect.stringContaining('["a","b"]')]]);
    const before = left.watch("b");
    right.fire("b");
    await eventually(() => left.watch("b")).toBe(before + 1);
  });

  test("stop unsubscribes, even while the subscription is on its way", async () => {
    const server = await openServer();
    const early = redisChannel(server.publisher, server.subscriber, "early").subscribe(Date, Date);
    early();
    server.stop();
    await server.subscriber.subscribe("marker", Date);
    await eventually(() => server.publisher.pubSubChannels()).toEqual(["marker"]);
    expect([
      server.publisher.listenerCount("ready"),
      server.subscriber.listenerCount("ready"),
    ]).toEqual([0, 0]);
  });

  test("a refused subscription goes to the subscriber's error event", async () => {
    const admin = newClient();
    await admin.connect();
    await admin.sendCommand(["ACL", "SETUSER", "default", "resetchannels"]);
    const server = newServer();
    await server.connect();
    await eventually(() => server.subscriber.errors.join()).toContain("NOPERM");
  });

  test("bad arguments get INVALID_ARGUMENT", () => {
    const [one, two] = [newClient(), newClient()];
    for (const args of [
      [{}, two, "x"],
      [one, undefined, "x"],
      [one, one, "x"],
      [one, two, ""],
    ]) {
      expect(thrownBy(() => redisChannel(...args)).code).toBe("INVALID_ARGUMENT");
    }
  });
});

test("Node exits by itself after dispose, once the clients are closed", () => {
  const output = runInNode(`
    import { init } from "gargoyle-flags";
    import { bridge } from "gargoyle-flags/bridge";
    import { redisChannel } from "gargoyle-flags/redis";
    import { createClient } from "redis";
    const connect = () => createClient({ url: "${redis.url}" }).connect();
    const [session, publisher, subscriber] = [init("a"), await connect(), await connect()];
    bridge(session, redisChannel(publisher, subscriber, "exit"), "a");
    await new Promise((resolve) => session.on("a", resolve));
    session.dispose();
    await Promise.all([publisher.close(), subscriber.close()]);
    console.log("closed");`);
  expect(output).toBe("closed");
});
