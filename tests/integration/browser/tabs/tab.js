import { createSession } from "gargoyle-flags";
import { bridge } from "gargoyle-flags/bridge";

const session = createSession().init("rows", "fence", "job", "done");
const seen = { refreshes: 0, errors: 0 };
session.events.on("error", () => seen.errors++);
for (const sync of [true, false]) {
  session.on(
    "rows",
    () => {
      throw new Error("boom");
    },
    { sync },
  );
}
session.on("rows", () => seen.refreshes++);
bridge(session, new BroadcastChannel("app"), ["rows", "fence"]);

const startWorker = (name) =>
  new Worker(new URL("./worker.js", import.meta.url), { type: "module", name });
Object.assign(globalThis, { session, seen, bridge, createSession, startWorker });
