import { init } from "gargoyle-flags";
import { bridge } from "gargoyle-flags/bridge";

// Some libraries need this.
if (self.name === "with window") self.window = self;

const session = init("job", "done");
session.on("job", () => session.trigger("done"));
bridge(session, self, { receive: "job", send: "done" });
