import { AsyncResource } from "node:async_hooks";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { createSession, getSession, init, on, trigger } from "gargoyle-flags";
import { withSession } from "gargoyle-flags/node";
import { compile } from "../compile";
import { blocksOf, extract } from "./blocks";

const folder = extract("docs/servers.md");
const block = (name) => import(/* @vite-ignore */ `${folder}/${name}.ts`);
const [quoted, own] = [true, false].map((isQuoted) =>
  blocksOf("docs/servers.md").filter(({ file }) => file.startsWith("examples/") === isQuoted),
);

test.each(quoted)("$file is quoted as it is", ({ file, code }) => {
  expect(code.replace(/.*\n/, "")).toBe(readFileSync(file, "utf8"));
});

test("the blocks on servers that quote no example compile", () => {
  const files = Object.fromEntries(own.map(({ file, code }) => [file, code]));
  expect(compile(files, { types: ["node"] })).toEqual([]);
});

test.each([
  ["projects.ts", ["next/app", "sveltekit/src/lib", "nuxt/utils"]],
  ["database.ts", ["next/app", "sveltekit/src/lib", "nuxt/server/utils"]],
  ["cart.ts", ["angular/src", "vite/src", "jest/src"]],
])("the apps have the same %s", (file, folders) => {
  expect(
    new Set(folders.map((each) => readFileSync(`examples/${each}/${file}`, "utf8"))).size,
  ).toBe(1);
});

/** Serves `handle` as the page does, and resolves to a request that has reached it. */
async function startRequest(handle) {
  const server = (await block("server")).serve(handle).listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  const sent = request(`http://127.0.0.1:${server.address().port}/ada`, { method: "POST" });
  sent.on("error", () => {}).write("first part");
  await once(server, "request");
  return sent;
}

test("a trigger is delivered though the client has left, and then the session ends", async () => {
  const saved = vi.fn();
  let session;
  const sent = await startRequest(async (_, response) => {
    session = init("saved");
    on("saved", saved);
    await once(response, "close");
    trigger("saved");
  });
  sent.destroy();
  await vi.waitFor(() => expect([saved.mock.calls.length, session.disposed]).toEqual([1, true]));
});

test("an event of the request loses the session, unless its callback is bound", async () => {
  const { onEnd } = await block("callbacks");
  const seen = [];
  const note = () => seen.push(getSession().data.url);
  const sent = await startRequest(async (incoming, response) => {
    incoming.on("end", note);
    onEnd(incoming, note);
    await once(incoming, "end");
    response.end();
  });
  await once(sent.end(), "response");
  expect(seen).toEqual([undefined, "/ada"]);
});

test("a pool calls back in its first user's session, unless the callback is bound", async () => {
  const waiting = [];
  let connection;
  function query(callback) {
    waiting.push(callback);
    connection ??= setTimeout(() => waiting.forEach((each) => each()));
  }
  const seen = [];
  const note = () => seen.push(getSession().id);
  withSession(createSession({ id: "ada" }), () => query(note));
  withSession(createSession({ id: "grace" }), () => [query(note), query(AsyncResource.bind(note))]);
  await vi.waitFor(() => expect(seen).toEqual(["ada", "ada", "grace"]));
});
