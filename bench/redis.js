// From a trigger on one session, through Redis and a second one, to 1,000 WebSocket clients.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { createSession } from "gargoyle-flags";
import { bridge } from "gargoyle-flags/bridge";
import { redisChannel } from "gargoyle-flags/redis";
import { createClient } from "redis";
import { WebSocket, WebSocketServer } from "ws";
import { startRedis } from "../tests/integration/redis/redis-server.js";
import { inProcess, median, printTable, rounded } from "./tools.js";

const CLIENTS = 1000;
const newSession = () => createSession().init("rows");

/** Each wires up the same path, and returns the function that starts one message down it. */
const variants = {
  async bridges(connect, sockets, clients, heard) {
    const [writer, server] = [newSession(), newSession()];
    const opened = new Promise((resolve) => server.on("rows", resolve));
    bridge(writer, redisChannel(await connect(), await connect(), "bench"), { send: "rows" });
    bridge(server, redisChannel(await connect(), await connect(), "bench"), { receive: "rows" });
    await opened;
    for (const socket of sockets) bridge(server, socket, { send: "rows", relay: true });
    for (const client of clients) {
      const session = newSession();
      session.on("rows", heard);
      bridge(session, client, { receive: "rows" });
    }
    return () => writer.trigger("rows");
  },
  async bare(connect, sockets, clients, heard) {
    const [publisher, subscriber] = [await connect(), await connect()];
    await subscriber.subscribe("bench", (text) => sockets.forEach((socket) => socket.send(text)));
    for (const client of clients) client.on("message", heard);
    return () => publisher.publish("bench", '{"gargoyle":1,"from":"0123456789a","flags":["rows"]}');
  },
};

async function measure(variant, url) {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(server, "listening");
  const clients = [];
  while (clients.length < CLIENTS) {
    clients.push(new WebSocket(`ws://127.0.0.1:${server.address().port}`));
    await once(clients.at(-1), "open");
  }
  let waiting, finish;
  const heard = () => void (--waiting || finish());
  const connect = () => createClient({ url }).connect();
  const start = await variants[variant](connect, server.clients, clients, heard);

  const samples = [];
  while (samples.length < 100) {
    waiting = CLIENTS;
    const before = performance.now();
    await new Promise((resolve) => ((finish = resolve), start()));
    samples.push(performance.now() - before);
  }
  return median(samples.slice(30));
}

/** What Redis does in 30 s for `count` idle channels, each with a pair of clients of its own. */
async function measureIdle({ url, cli }, count) {
  const clients = [];
  const connect = async () => clients[clients.push(await createClient({ url }).connect()) - 1];
  const session = newSession();
  for (let at = 0; at < count; at++)
    bridge(session, redisChannel(await connect(), await connect(), "idle"), "rows");
  await sleep(1000);
  await cli("config", "resetstat");
  await sleep(30_000);
  const stats = await cli("info", "commandstats", "stats");
  session.dispose();
  await Promise.all(clients.map((client) => client.close()));
  const publishes = Number(/cmdstat_publish:calls=(\d+)/.exec(stats)?.[1] ?? 0);
  const bytes = Number(/total_net_output_bytes:(\d+)/.exec(stats)[1]);
  return [`${count}`, rounded(publishes / 30), rounded(bytes / 30)];
}

if (process.argv[2]) {
  console.log(await measure(process.argv[2], process.argv[3]));
  process.exit();
}

const redis = await startRedis();
try {
  const rounds = [1, 2, 3].map(() =>
    ["bridges", "bare"].map((variant) => inProcess("redis.js", variant, redis.url)),
  );
  const [ours, bare] = [0, 1].map((index) => Math.min(...rounds.map((round) => round[index])));
  printTable(
    ["Workload", "Bridges", "Bare publish and send", "Ratio"],
    [
      [
        "A trigger to 1,000 WebSocket clients through Redis",
        `${rounded(ours)} ms`,
        `${rounded(bare)} ms`,
        (ours / bare).toFixed(2),
      ],
    ],
  );
  printTable(
    ["Idle channels", "Publishes a second", "Bytes out a second"],
    [await measureIdle(redis, 10), await measureIdle(redis, 100)],
  );
} finally {
  await redis.end();
}
