import { createSession } from "gargoyle-flags";
import { mountDevtools } from "gargoyle-flags/devtools";
import { WatchController } from "gargoyle-flags/lit";

const session = createSession().init("filter", "rows");
const stop = mountDevtools(session);

const table = session.scope("table").init("sorted");
const total = session.derive(() => session.watch("rows"));
session.on("filter", () => session.trigger("rows"), { name: "recompute" });
table.on(["rows", "sorted"], () => {}, { name: "drawTable" });
session.observe(() => void total(), { name: "drawTotal" });

/** The least that counts as a mounted view. */
function mountView(flag, read, home = session) {
  const host = { addController() {}, requestUpdate() {} };
  new WatchController(host, flag, read, home).hostConnected();
}

Object.assign(globalThis, { session, stopPanel: stop, mountView, mountDevtools, createSession });
