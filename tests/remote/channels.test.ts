import { EventEmitter, getEventListeners, once } from "node:events";
import { BroadcastChannel as PackagedChannel } from "broadcast-channel";
import { EventSource } from "eventsource";
import ReconnectingSocket from "partysocket/ws";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { bridge } from "gargoyle-flags/bridge";
import { collectErrors, countsReach, listen, runInNode, setUp, thrownBy } from "../helpers";

test("a MessagePort carries flags both ways, and stop removes its listeners", async () => {
  const [left, right] = [setUp(), setUp()];
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  const stop = bridge(left.session, port1, ["a", "b"]);
  bridge(right.session, port2, ["a", "b"]);
  right.on("a", () => right.trigger("b"));
  left.trigger("a");
  await countsReach(left, [1, 1]);
  await countsReach(right, [1, 1]);
  stop();
  expect(["message", "open"].flatMap((type) => getEventListeners(port1, type))).toEqual([]);
});

test("sending on a closed BroadcastChannel goes to the error event", () => {
  const { session, fire } = setUp();
  const errors = collectErrors(session);
  const channel = new BroadcastChannel("closed");
  bridge(session, channel, "a");
  channel.close();
  fire("a");
  expect(errors.map((error) => error.name)).toEqual(["InvalidStateError"]);
});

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

test("with a Node Worker, both threads exit by themselves after dispose and close", () => {
  const worker = `
    const session = require("gargoyle-flags").init("job", "done");
    require("gargoyle-flags/bridge").bridge(session, require("node:worker_threads").parentPort, ["job", "done"]);
    session.on("job", () => { session.trigger("done"); setImmediate(session.dispose); });`;
  const output = runInNode(`
    import { Worker } from "node:worker_threads";
    import { init } from "gargoyle-flags";
    import { bridge } from "gargoyle-flags/bridge";
    const session = init("job", "done");
    const worker = new Worker(${JSON.stringify(worker)}, { eval: true, execArgv: [] });
    const tabs = new BroadcastChannel("exit");
    bridge(session, worker, ["job", "done"]);
    bridge(session, tabs, "job");
    session.trigger("job");
    session.on("done", () => {
      session.dispose();
      tabs.close();
      console.log(session.watch(["job", "done"]), worker.listenerCount("message"));
    });`);
  expect(output).toBe("2 0");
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

test("a full socket's timer keeps no process alive", () => {
  const socket = `{ readyState: 1, bufferedAmount: 1e6, send() {}, addEventListener() {}, removeEventListener() {} }`;
  const output = runInNode(`
    import { init } from "gargoyle-flags";
    import { bridge } from "gargoyle-flags/bridge";
    bridge(init("a"), ${socket}, "a");
    init().trigger("a");
    process.on("exit", () => console.log("exited"));`);
  expect(output).toBe("exited");
});

// Modelled on Electron's docs of MessagePortMain.
test("an emitter port that waits for start, and wraps its messages, works", async () => {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  const port = Object.assign(new EventEmitter(), {
    postMessage: (message) => port1.postMessage(message),
    start: () => port1.on("message", (data) => port.emit("message", { data, ports: [] })),
  });
  const [main, renderer] = [setUp(), setUp()];
  const stop = bridge(main.session, port, ["a", "b"]);
  bridge(renderer.session, port2, ["a", "b"]);
  main.on("a", () => main.trigger("b"));
  renderer.trigger("a");
  await countsReach(renderer, [1, 1]);
  stop();
  expect(port.listenerCount("message")).toBe(0);
});

// A model of their docs: `subscribe` takes a topic, and messages go to the server's handler.
test("a server socket of Bun or uWebSockets.js is refused with the remedy, and left untouched", () => {
  const topics = [];
  const socket = {
    send() {},
    cork() {},
    isSubscribed() {},
    subscribe: (topic) => topics.push(topic) > 0,
  };
  expect(thrownBy(() => bridge(setUp().session, socket, "a")).message).toMatch(
    /Bun.*message handler/,
  );
  expect(topics).toEqual([]);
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
