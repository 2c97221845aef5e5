import { init } from "gargoyle-flags";
import { bridge } from "gargoyle-flags/bridge";

const ports = [];
await new Promise((resolve) => {
  self.onmessage = (event) => (event.data === "go on" ? resolve() : ports.push(...event.ports));
});

const session = init("job", "done");
bridge(session, self, { receive: "job" });
bridge(session, ports[0], { receive: "done" });
session.on("done", () => self.postMessage([session.watch("job"), session.watch("done")]));
