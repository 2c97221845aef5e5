// Throwaway Redis servers on free loopback ports, for the tests and the benchmark.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

const host = "127.0.0.1";
const taken = new Set();

export async function freePort() {
  const probe = createServer().listen(0, host);
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  if (taken.has(port)) return freePort();
  taken.add(port);
  return port;
}

async function until(isDone) {
  for (let tries = 0; !(await isDone().catch(() => false)); tries++) {
    if (tries > 1200) throw new Error(`Redis never reached ${isDone}`);
    await sleep(50);
  }
}

/** `kill` is a crash, after which `start` brings it back as it was. `end` also removes its files. */
export async function startRedis(settings = [], ...args) {
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), "gargoyle-flags-redis-"));
  const config = join(folder, "redis.conf");
  writeFileSync(config, [`bind ${host}`, `port ${port}`, `dir ${folder}`, ...settings].join("\n"));
  const cli = async (...words) =>
    (
      await promisify(execFile)("redis-cli", ["-h", host, "-p", `${port}`, ...words.map(String)])
    ).stdout.trim();
  let child;

  async function start() {
    child = spawn("redis-server", [config, ...args], { stdio: "ignore" });
    await once(child, "spawn").catch((cause) => {
      throw new Error("Put redis-server on PATH", { cause });
    });
    await until(async () => (await cli("ping")) === "PONG");
  }

  async function kill() {
    if (child.kill("SIGKILL")) await once(child, "exit");
  }

  async function end() {
    await kill();
    rmSync(folder, { recursive: true, force: true });
  }

  const freeze = () => child.kill("SIGSTOP");

  await start();
  return { url: `redis://${host}:${port}`, host, port, cli, start, kill, end, freeze };
}

const onAll = (nodes, method) => () => Promise.all(nodes.map((node) => node[method]()));
const group = (nodes) => ({
  start: onAll(nodes, "start"),
  kill: onAll(nodes, "kill"),
  end: onAll(nodes, "end"),
});
const REPLICATE_AT_ONCE = "repl-diskless-sync-delay 0";

/** Three masters, each with a replica. */
export async function startCluster() {
  const nodes = [];
  while (nodes.length < 6) {
    const bus = `cluster-port ${await freePort()}`;
    nodes.push(
      await startRedis([
        "cluster-enabled yes",
        "cluster-node-timeout 1000",
        bus,
        REPLICATE_AT_ONCE,
      ]),
    );
  }
  // redis-cli's own `--cluster create` knows only the default bus port.
  for (const [at, node] of nodes.entries()) {
    const bus = (await node.cli("config", "get", "cluster-port")).split("\n")[1];
    if (at < 3)
      await node.cli("cluster", "addslotsrange", at * 5462, Math.min(at * 5462 + 5461, 16383));
    if (at) await nodes[0].cli("cluster", "meet", host, node.port, bus);
  }
  for (const [at, replica] of nodes.slice(3).entries()) {
    const id = await nodes[at].cli("cluster", "myid");
    await until(async () => (await replica.cli("cluster", "replicate", id)) === "OK");
    await until(async () => (await replica.cli("role")).includes("connected"));
  }
  for (const node of nodes)
    await until(async () => (await node.cli("cluster", "info")).includes("state:ok"));

  /** Kills the first master for good, and waits for its replica to take over. */
  async function failOver() {
    await nodes[0].kill();
    await until(async () => (await nodes[3].cli("role")).startsWith("master"));
  }
  return { ...group(nodes), nodes, failOver };
}

/** A master, its replica, and a sentinel that calls the master "main". */
export async function startSentinel() {
  const master = await startRedis([REPLICATE_AT_ONCE]);
  const replica = await startRedis([`replicaof ${host} ${master.port}`]);
  await until(async () => (await replica.cli("role")).includes("connected"));
  const sentinel = await startRedis(
    [
      `sentinel monitor main ${host} ${master.port} 1`,
      "sentinel down-after-milliseconds main 1000",
    ],
    "--sentinel",
  );
  await until(async () =>
    (await sentinel.cli("sentinel", "replicas", "main")).includes("master-link-status\nok"),
  );

  async function failOver() {
    await master.kill();
    await until(async () => (await replica.cli("role")).startsWith("master"));
  }
  return {
    ...group([master, replica]),
    end: onAll([master, replica, sentinel], "end"),
    nodes: [sentinel],
    master,
    replica,
    failOver,
  };
}
