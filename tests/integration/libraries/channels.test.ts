// `bridge` over the sockets and channels of other packages.
import { once } from "node:events";
import { BroadcastChannel as PackagedChannel } from "broadcast-channel";
import { EventSource } from "eventsource";
import ReconnectingSocket from "partysocket/ws";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { bridge } from "gargoyle-flags/bridge";
import { compile } from "../../compile";
import { countsReach, listen, setUp, thrownBy } from "../../helpers";

test("a WebSocket that reconnects sends what it held, and refreshes what it missed", async () => {
  const [hub, client] = [setUp(), setUp()];
  const { server, host } = await listen();
  const sockets = new WebSocketServer({ server });
  const heard = [];
  sockets.on("connection", (socket) => {
    socket.on("message", (text) => heard.push(JSON.parse(text).flags));
    socket.on("close", bridge(hub.session, socket, { send: "a", receive: "b" }));
  });
  const socket = new ReconnectingSocket(`ws://${host}`, [], {
    WebSocket,
    minReconnectionDelay: 20,
  });
  onTestFinished(() => socket.close());
  bridge(client.session, socket, { send: "b", receive: "a" });

  client.fire("b");
  await countsReach(hub, [0, 1]);
  hub.fire("a");
  await countsReach(client, [2, 1]);

  for (const each of sockets.clients) each.terminate();
  await once(socket, "close");
  for (let index = 0; index < 100; index++) client.fire("b");
  hub.fire("a");
  await countsReach(hub, [2, 2]);
  await countsReach(client, [3, 101]);
  expect(heard).toEqual([["b"], ["b"]]);
});

test("an EventSource only receives, and refreshes when it reconnects", async () => {
  const [hub, client] = [setUp(), setUp()];
  let stream;
  const { host } = await listen((_, response) => {
    stream = response.writeHead(200, { "content-type": "text/event-stream" });
    response.write("retry: 20\n\n");
    const send = (text) => response.write(`data: ${text}\n\n`);
    response.on("close", bridge(hub.session, { send, subscribe: () => () => {} }, { send: "a" }));
  });
  const source = new EventSource(`http://${host}`);
  onTestFinished(() => source.close());
  expect(thrownBy(() => bridge(client.session, source, { send: "a" })).code).toBe(
    "INVALID_ARGUMENT",
  );
  bridge(client.session, source, ["a", "b"]);

  await countsReach(client, [1, 1]);
  hub.fire("a");
  await countsReach(client, [2, 1]);
  client.fire("b");
  stream.end();
  await countsReach(client, [3, 3]);
});

test("a socket whose client stops reading holds its flags, and is fresh once it reads again", async () => {
  const [hub, client] = [setUp(), setUp()];
  const { server, host } = await listen();
  const sockets = new WebSocketServer({ server });
  const socket = new WebSocket(`ws://${host}`);
  onTestFinished(() => socket.terminate());
  const [[accepted]] = await Promise.all([once(sockets, "connection"), once(socket, "open")]);
  bridge(hub.session, accepted, { send: ["a", "b"] });
  bridge(client.session, socket, { receive: ["a", "b"] });

  socket.pause();
  for (let index = 0; index < 300_000; index++) hub.fire("a");
  hub.fire("b");
  expect(accepted.bufferedAmount).toBeGreaterThan(64 * 1024);
  expect(accepted.bufferedAmount).toBeLessThan(65 * 1024);
  socket.resume();
  await vi.waitFor(() => expect(client.watch("b")).toBe(1), 30_000);
});

test("a channel of the broadcast-channel package carries flags, beside other traffic", async () => {
  const [left, right] = [setUp(), setUp()];
  const channels = [1, 2].map(() => new PackagedChannel("app", { type: "simulate" }));
  onTestFinished(() => Promise.all(channels.map((channel) => channel.close())));
  bridge(left.session, channels[0], ["a", "b"]);
  const stop = bridge(right.session, channels[1], ["a", "b"]);
  for (const other of [null, { data: 1 }]) await channels[0].postMessage(other);
  right.on("a", () => right.trigger("b"));
  left.trigger("a");
  await countsReach(left, [1, 1]);
  stop();
});

test("every real channel and client compiles, and a misspelt flag does not", () => {
  const code = `
    import * as threads from "node:worker_threads";
    import { createSession } from "gargoyle-flags";
    import { bridge } from "gargoyle-flags/bridge";
    import { redisChannel } from "gargoyle-flags/redis";
    import Reconnecting from "partysocket/ws";
    import { Cluster, Redis } from "ioredis";
    import { createClient, createCluster, createSentinel } from "redis";
    import { createClient as create4 } from "redis-4";
    import { createClient as create5 } from "redis-5";
    import { WebSocket as NodeSocket } from "ws";
    const session = createSession().init("rows");
    declare const channel: BroadcastChannel | MessagePort | Worker | WebSocket | EventSource
      | threads.Worker | threads.MessagePort | Reconnecting | NodeSocket;
    bridge(session, channel, ["rows"]);
    bridge(session, redisChannel(createClient(), createClient(), "app"), { send: "rows", relay: true });
    redisChannel(create4(), create5(), "app");
    redisChannel(createCluster({ rootNodes: [] }), createSentinel({ name: "", sentinelRootNodes: [] }), "app");
    redisChannel(new Redis(), new Cluster([]), "app");
    bridge(session, window, "rows");
    // @ts-expect-error
    bridge(session, channel, { receive: ["rwos"] });`;
  expect(compile({ "app.ts": code }, { types: ["node"] })).toEqual([]);
});
