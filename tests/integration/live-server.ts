import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";

/** Runs examples/live in a process of its own for one test, and returns its address. */
export async function startLive(REDIS_URL = "") {
  const env = { ...process.env, PORT: "0", REDIS_URL, TSX_TSCONFIG_PATH: "examples/tsconfig.json" };
  const child = spawn(process.execPath, ["--import", "tsx", "examples/live/server.ts"], { env });
  onTestFinished(() => void child.kill());
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  const [output] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
  const url = /http\S+/.exec(output)?.[0];
  if (!url) throw new Error(`The server did not start: ${errors}`);
  return url;
}
