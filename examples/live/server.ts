import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { createSession } from "gargoyle-flags";
import { bridge } from "gargoyle-flags/bridge";
import { WebSocketServer } from "ws";
import { notesInMemory, notesInRedis } from "./notes.js";

const { PORT = "3000", REDIS_URL } = process.env;
const here = (name: string): string => fileURLToPath(new URL(name, import.meta.url));
const page = readFileSync(here("index.html"), "utf8");
const script = buildSync({
  entryPoints: [here("client.ts")],
  bundle: true,
  write: false,
  // This repository's tsconfig would point the package's name at its source.
  tsconfigRaw: {},
}).outputFiles[0]!.text;

const session = createSession().init("notes");
session.events.on("error", ({ error }) => console.error(error));
const notes = REDIS_URL ? await notesInRedis(REDIS_URL, session) : notesInMemory();

type Reply = [status: number, type: string, body: string];

async function addNote(request: IncomingMessage): Promise<Reply> {
  const bytes = Number(request.headers["content-length"]);
  if (!(bytes > 0 && bytes <= 1000)) return [400, "text/plain", "A note has 1 to 1,000 bytes"];
  const note = (await text(request)).trim();
  if (!note) return [400, "text/plain", "A note cannot be blank"];
  await notes.add(note);
  session.trigger("notes");
  return [201, "text/plain", ""];
}

const routes: Record<string, (request: IncomingMessage) => Reply | Promise<Reply>> = {
  "GET /": () => [200, "text/html", page],
  "GET /client.js": () => [200, "text/javascript", script],
  "GET /notes": async () => [200, "application/json", JSON.stringify(await notes.list())],
  "POST /notes": addNote,
};

async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const [path] = request.url!.split("?");
  let reply: Reply;
  try {
    reply = (await routes[`${request.method} ${path}`]?.(request)) ?? [
      404,
      "text/plain",
      "Not found",
    ];
  } catch (error) {
    reply = [503, "text/plain", `The notes are out of reach: ${String(error)}`];
  }
  const [status, type, body] = reply;
  response.writeHead(status, { "content-type": `${type}; charset=utf-8` }).end(body);
}

const server = createServer(respond).listen(Number(PORT), "127.0.0.1", () => {
  console.log(`Open http://127.0.0.1:${(server.address() as AddressInfo).port}/ in two windows`);
});

new WebSocketServer({ server, maxPayload: 64 * 1024 }).on("connection", (socket) => {
  // Clients can fire nothing. `relay` passes on what comes from the other servers.
  socket.on("close", bridge(session, socket, { send: "notes", relay: true }));
  socket.on("error", console.error);
});
