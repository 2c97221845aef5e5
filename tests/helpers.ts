import { once } from "node:events";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, vi } from "vitest";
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

export { runInNode } from "./node";
export { thrownBy } from "./thrown";

export const thrower = (error) => () => {
  throw error;
};

export const nextTask = () => new Promise((resolve) => setImmediate(resolve));

/** Waits for the counts of a and b. */
export const countsReach = ({ watch }, expected) =>
  vi.waitFor(() => expect(["a", "b"].map((flag) => watch(flag))).toEqual(expected), 10_000);

/** Starts an HTTP server on loopback, for this test. */
export async function listen(handler?) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { server, host: `127.0.0.1:${server.address().port}` };
}
