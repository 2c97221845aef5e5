import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { createSession, latest } from "gargoyle-flags";
import { bridge } from "gargoyle-flags/bridge";
import { startRedis } from "./redis-server.js";
import { startLive } from "../live-server";

function connectClient(url) {
  const session = createSession().init("checklist");
  const client = { toggles: undefined, refreshes: () => session.watch("checklist") };
  session.on(
    "checklist",
    latest(async (signal) => {
      const response = await fetch(`${url}checklist`, { signal });
      if (response.ok) client.toggles = await response.json();
    }),
  );
  const socket = new WebSocket(url.replace("http", "ws"));
  bridge(session, socket, { receive: "checklist" });
  onTestFinished(() => [session.dispose(), socket.terminate()]);
  return client;
}

test("two server processes refresh each other's clients once, and again after Redis dies", async () => {
  const redis = await startRedis();
  onTestFinished(redis.end);
  const servers = [await startLive(redis.url), await startLive(redis.url)];
  const clients = [...servers, ...servers].map(connectClient);
  const write = async (server, item, count = 1) =>
    (await fetch(`${server}checklist?item=${item}&count=${count}`, { method: "PUT" })).status;
  const allShow = (toggles) =>
    vi.waitFor(
      () => expect(clients.map((client) => client.toggles)).toEqual(Array(4).fill(toggles)),
      20_000,
    );

  await allShow({});
  await write(servers[0], "Tent", 2);
  await allShow({ Tent: 2 });
  await write(servers[1], "Map");
  await allShow({ Tent: 2, Map: 1 });
  expect(clients.map((client) => client.refreshes())).toEqual([3, 3, 3, 3]);

  await redis.kill();
  expect(await write(servers[0], "Stove")).toBe(503);
  await redis.start();
  // This Redis saves nothing, so the data has changed with no trigger at all.
  await allShow({});
  await write(servers[0], "Torch");
  await allShow({ Torch: 1 });
});

test("the live example keeps an item's highest count in Redis, whichever server gets a late save", async () => {
  const redis = await startRedis();
  onTestFinished(redis.end);
  const servers = [await startLive(redis.url), await startLive(redis.url)];
  await fetch(`${servers[0]}checklist?item=Tent&count=2`, { method: "PUT" });
  const late = await fetch(`${servers[1]}checklist?item=Tent&count=1`, { method: "PUT" });
  expect(late.status).toBe(200);
  expect(await (await fetch(`${servers[1]}checklist`)).json()).toEqual({ Tent: 2 });
});
