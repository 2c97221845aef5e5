// Run by loss.test.ts, with a Redis address and a release. Prints each side's counts.
// A process of its own, as only built releases can share one.
import { setTimeout as sleep } from "node:timers/promises";
import { createClient } from "redis";
import { importRelease } from "../releases.js";

const [url, version] = process.argv.slice(2);
const FLAGS = ["old", "new", "opens"];

async function join(name, load) {
  const { createSession } = await load("index");
  const session = createSession().init(FLAGS);
  const connect = () => createClient({ url }).connect();
  const channel = (await load("redis")).redisChannel(await connect(), await connect(), "test");
  (await load("bridge")).bridge(session, channel, { send: name, receive: FLAGS });
  await new Promise((resolve) => session.on("opens", resolve));
  return session;
}

const old = await join("old", (entry) => importRelease(version, entry));
const current = await join("new", (entry) => import(`../../../dist/${entry}.js`));
old.trigger("old");
current.trigger("new");
// Long enough for three repeats and a probe.
await sleep(13_000);
console.log(JSON.stringify([old, current].map(({ watch }) => FLAGS.map((flag) => watch(flag)))));
process.exit();
