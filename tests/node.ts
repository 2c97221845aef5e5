// Apart from the other helpers, which import the source: it cannot share a process with the build.
import { execFileSync } from "node:child_process";
import { home } from "./home";

/** Runs an ES module in a Node process of its own, on the built package, and returns its output. */
export function runInNode(code, ...nodeFlags) {
  const args = [...nodeFlags, "--input-type=module", "--eval", code];
  return execFileSync(process.execPath, args, {
    cwd: home,
    encoding: "utf8",
    timeout: 50_000,
  }).trim();
}
