// Hot reload. A dev server evaluates an edited module again, and the listeners of the old copy live
// on. Vite calls no `hot.dispose` for a module that does not accept its own updates. A store
// replaces its old copy by itself. Any other module keeps its listeners in a scope that does.
import { init } from "gargoyle-flags";

export const saved: string[] = [];

const { on } = init("draft").scope("saver", { replace: true });
on("draft", () => saved.push("draft"));
