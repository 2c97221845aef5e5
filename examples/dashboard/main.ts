import { getSession } from "gargoyle-flags";
import { startDrawing } from "./app.js";
import { createParts } from "./parts/index.js";

const session = getSession();
startDrawing(session, createParts(session));

if (import.meta.env.DEV) {
  import("gargoyle-flags/devtools").then(({ mountDevtools }) => mountDevtools());
}
