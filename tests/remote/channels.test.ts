import { EventEmitter, getEventListeners } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { bridge } from "gargoyle-flags/bridge";
import { collectErrors, countsReach, runInNode, setUp, thrownBy } from "../helpers";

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
