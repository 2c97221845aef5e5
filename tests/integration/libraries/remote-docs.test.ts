import { once } from "node:events";
import { EventSource } from "eventsource";
import { Server } from "socket.io";
import { io } from "socket.io-client";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { bridge } from "gargoyle-flags/bridge";
import { compile } from "../../compile";
import { collectErrors, countsReach, listen, setUp } from "../../helpers";
import { blocksOf, extract } from "../../docs/blocks";

const folder = extract("docs/recipes.md");

test("the socket.io channel compiles, carries flags both ways, and catches up", async () => {
  const { code } = blocksOf("docs/recipes.md").find(({ file }) => file === "socket-io.ts");
  expect(compile({ "channel.ts": code })).toEqual([]);
  const { socketChannel } = await import(/* @vite-ignore */ `${folder}/socket-io.ts`);
  const [hub, client] = [setUp(), setUp()];
  const { server, host } = await listen();
  new Server(server).on("connection", (socket) => {
    socket.on(
      "disconnect",
      bridge(hub.session, socketChannel(socket), { send: "a", receive: "b" }),
    );
  });
  const socket = io(`http://${host}`, { transports: ["websocket"] });
  onTestFinished(() => void socket.close());
  const errors = collectErrors(client.session);
  bridge(client.session, socketChannel(socket), { send: "b", receive: "a" });
  await countsReach(client, [1, 0]);
  hub.fire("a");
  await countsReach(client, [2, 0]);

  socket.disconnect();
  for (let time = 0; time < 100; time++) client.fire("b");
  socket.connect();
  await countsReach(hub, [1, 1]);
  await countsReach(client, [3, 100]);
  expect(errors).toHaveLength(1);
});

test("a ws relay is heard only if it keeps text as text", async () => {
  const { server, host } = await listen();
  let relayed = 0;
  new WebSocketServer({ server }).on("connection", (socket) => {
    socket.on("message", (data, binary) => socket.send(data, relayed++ ? { binary } : {}));
  });
  const socket = new WebSocket(`ws://${host}`);
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  const [sender, receiver] = [setUp(), setUp()];
  bridge(sender.session, socket, { send: ["a", "b"] });
  bridge(receiver.session, socket, { receive: ["a", "b"] });
  for (const flag of ["a", "b"]) sender.fire(flag);
  await countsReach(receiver, [0, 1]);
});

test("an EventSource closes for good after an error response", async () => {
  const { host } = await listen((_, response) => response.writeHead(502).end());
  const source = new EventSource(`http://${host}`);
  await new Promise((resolve) => (source.onerror = resolve));
  expect(source.readyState).toBe(2);
});
