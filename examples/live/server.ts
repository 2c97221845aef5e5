import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { createSession } from "gargoyle-flags";
import { bridge } from "gargoyle-flags/bridge";
import { WebSocketServer } from "ws";
import { ITEMS } from "./checklist.js";
import { storageInMemory, storageInRedis } from "./storage.js";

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

const session = createSession().init("checklist");
session.events.on("error", ({ error }) => console.error(error));
const storage = REDIS_URL ? await storageInRedis(REDIS_URL, session) : storageInMemory();

type Reply = [status: number, type: string, body: string];

async function save(query: URLSearchParams): Promise<Reply> {
  const item = query.get("item") ?? "";
  const count = Number(query.get("count"));
  if (!ITEMS.includes(item)) return [400, "text/plain", `The list has no item "${item}".`];
  if (!Number.isSafeInteger(count) || count < 1) {
    return [400, "text/plain", "The count must be a whole number above 0."];
  }
  await storage.raise(item, count);
  session.trigger("checklist");
  return [200, "text/plain", ""];
}

const routes: Record<string, (query: URLSearchParams) => Reply | Promise<Reply>> = {
  "GET /": () => [200, "text/html", page],
  "GET /client.js": () => [200, "text/javascript", script],
  "GET /checklist": async () => [200, "application/json", JSON.stringify(await storage.read())],
  "PUT /checklist": save,
};

async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const [path, query] = request.url!.split("?");
  let reply: Reply;
  try {
    const route = routes[`${request.method} ${path}`];
    reply = route ? await route(new URLSearchParams(query)) : [404, "text/plain", "Not found."];
  } catch (error) {
    reply = [503, "text/plain", `The storage is out of reach (${String(error)}).`];
  }
  const [status, type, body] = reply;
  response.writeHead(status, { "content-type": `${type}; charset=utf-8` }).end(body);
}

const server = createServer(respond).listen(Number(PORT), "127.0.0.1", () => {
  console.log(`Open http://127.0.0.1:${(server.address() as AddressInfo).port}/ in two windows`);
});

new WebSocketServer({ server, maxPayload: 64 * 1024 }).on("connection", (socket) => {
  // Clients can fire nothing. `relay` passes on what comes from the other servers.
  socket.on("close", bridge(session, socket, { send: "checklist", relay: true }));
  socket.on("error", console.error);
});
