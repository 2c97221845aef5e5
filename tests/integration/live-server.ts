import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";

const processes = new Map();

/** Runs examples/live in a process of its own for one test, and returns its address. */
export async function startLive(REDIS_URL = "", PORT = "0") {
  const env = { ...process.env, PORT, REDIS_URL, TSX_TSCONFIG_PATH: "examples/tsconfig.json" };
  const child = spawn(process.execPath, ["--import", "tsx", "examples/live/server.ts"], { env });
  onTestFinished(() => void child.kill());
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  const [output] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
  const url = /http\S+/.exec(output)?.[0];
  if (!url) throw new Error(`The server did not start: ${errors}`);
  processes.set(url, child);
  return url;
}

/** Ends the server at `url`, and returns a function that starts a new one there. */
export async function stopLive(url) {
  const child = processes.get(url);
  child.kill();
  await once(child, "exit");
  return () => startLive("", new URL(url).port);
}
