// A throwaway redis-server on a free loopback port, for the tests and the benchmark.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { tmpdir } from "node:os";

export async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

export async function startRedis() {
  const port = await freePort();
  let child;

  const start = () =>
    new Promise((resolve, reject) => {
      const args = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", ""];
      child = spawn("redis-server", args, { cwd: tmpdir(), stdio: ["ignore", "pipe", "inherit"] });
      child.stdout.on("data", (text) => text.includes("Ready to accept") && resolve());
      child.on("error", (cause) => reject(new Error("Put redis-server on PATH", { cause })));
      child.on("exit", (code) => reject(new Error(`redis-server exited with ${code}`)));
    });

  async function kill() {
    if (child.kill("SIGKILL")) await once(child, "exit");
  }

  await start();
  return { url: `redis://127.0.0.1:${port}`, start, kill };
}
