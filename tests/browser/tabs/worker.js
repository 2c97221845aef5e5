import { init } from "gargoyle-flags";
import { bridge } from "gargoyle-flags/bridge";

const session = init("job", "done");
session.on("job", () => session.trigger("done"));
bridge(session, self, { receive: "job", send: "done" });
