// What the timeline calls each step.
import { labelOfView, viewsOf } from "../debug/naming.js";
import type { Watcher } from "../internal/index.js";
import { formatCount } from "./dom.js";
import type { Label } from "./story.js";

const MAX_VIEWS_NAMED = 30;

export function inScope(path: string): string {
  return path && `in ${path}`;
}

/** Its detail says which views it stands for, or else in which scope it is. */
export function labelOfRun(watcher: Watcher): Label {
  const name = watcher._name;
  const views = viewsOf(watcher);
  if (views.length === 0) return { name, detail: inScope(watcher._scope.path) };
  const labels = [...new Set(views.slice(0, MAX_VIEWS_NAMED).map(labelOfView))].join(", ");
  const detail = views.length === 1 ? labels : `${formatCount(views.length)} views: ${labels}`;
  return { name, detail };
}
