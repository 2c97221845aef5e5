import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { createSession } from "gargoyle-flags";

export const projectRoot = fileURLToPath(new URL("..", import.meta.url));

/** A session with the flags a, b and c, and a log that `note("x")` listeners write to. */
export function setUp(options?) {
  const session = createSession(options).init("a", "b", "c");
  const log: string[] = [];
  const note = (text) => () => void log.push(text);
  const fire = (...flags) => {
    session.trigger(...flags);
    session.flush();
  };
  return { ...session, session, log, note, fire };
}

export function collectErrors(session) {
  const errors = [];
  session.events.on("error", (event) => errors.push(event.error));
  return errors;
}

export function thrownBy(fn) {
  try {
    fn();
  } catch (error) {
    return error;
  }
  throw new Error("Expected a throw");
}

export const thrower = (error) => () => {
  throw error;
};

export const nextTask = () => new Promise((resolve) => setImmediate(resolve));

/** Runs an ES module in a Node process of its own, on the built package, and returns its output. */
export function runInNode(code, ...nodeFlags) {
  const args = [...nodeFlags, "--input-type=module", "--eval", code];
  return execFileSync(process.execPath, args, {
    cwd: projectRoot,
    encoding: "utf8",
    timeout: 50_000,
  }).trim();
}
