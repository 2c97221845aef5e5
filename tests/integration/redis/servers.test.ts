import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { createSession, latest } from "gargoyle-flags";
import { bridge } from "gargoyle-flags/bridge";
import { startRedis } from "./redis-server.js";
import { startLive } from "../live-server";

function connectClient(url) {
  const session = createSession().init("notes");
  const client = { notes: undefined, refreshes: () => session.watch("notes") };
  session.on(
    "notes",
    latest(async (signal) => {
      const response = await fetch(`${url}notes`, { signal });
      if (response.ok) client.notes = await response.json();
    }),
  );
  const socket = new WebSocket(url.replace("http", "ws"));
  bridge(session, socket, { receive: "notes" });
  onTestFinished(() => [session.dispose(), socket.terminate()]);
  return client;
}

test("two server processes refresh each other's clients once, and again after Redis dies", async () => {
  const redis = await startRedis();
  onTestFinished(redis.end);
  const servers = [await startLive(redis.url), await startLive(redis.url)];
  const clients = [...servers, ...servers].map(connectClient);
  const write = async (server, body) =>
    (await fetch(`${server}notes`, { method: "POST", body })).status;
  const allShow = (notes) =>
    vi.waitFor(
      () => expect(clients.map((client) => client.notes)).toEqual(Array(4).fill(notes)),
      20_000,
    );

  await allShow([]);
  await write(servers[0], "one");
  await allShow(["one"]);
  await write(servers[1], "two");
  await allShow(["two", "one"]);
  expect(clients.map((client) => client.refreshes())).toEqual([3, 3, 3, 3]);

  await redis.kill();
  expect(await write(servers[0], "refused")).toBe(503);
  await redis.start();
  // This Redis saves nothing, so the data has changed with no trigger at all.
  await allShow([]);
  await write(servers[0], "three");
  await allShow(["three"]);
});
