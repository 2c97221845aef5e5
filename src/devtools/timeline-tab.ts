import { labelOfView, viewsOf } from "../debug/naming.js";
import { byCause, describeError, oneLine, type Tapped } from "../internal/index.js";
import { formatCount, h, setText, type Tab } from "./dom.js";

const MAX_TREES = 100;
const MAX_STEPS = 30;

/** An event, and what it caused. */
interface Step {
  kind: Tapped["kind"];
  name: string;
  detail: string;
  effects: Step[];
  tree: Tree;
}

/** All that came of one trigger. */
interface Tree {
  time: number;
  /** How many events belong to it, those that were left out too. */
  size: number;
  kept: number;
  drawn?: { size: number; element: HTMLElement };
}

function nameOf({ kind, event }: Tapped): string {
  if (kind === "error") return describeError(event.error);
  return kind === "trigger" ? event.flag : event.watcher;
}

/** Which views they are, or else in which scope it happened. */
function detailOf({ kind, event, watcher }: Tapped): string {
  const views = kind === "run" ? viewsOf(watcher) : [];
  if (views.length === 0) return event.scope && `in ${event.scope}`;
  const labels = [...new Set(views.slice(0, MAX_STEPS).map(labelOfView))].join(", ");
  return views.length === 1 ? labels : `${formatCount(views.length)} views: ${labels}`;
}

function formatTime(time: number): string {
  const date = new Date(time);
  const milliseconds = `${date.getMilliseconds()}`.padStart(3, "0");
  return `${date.toTimeString().slice(0, 8)}.${milliseconds}`;
}

function drawStep({ kind, name, detail, effects }: Step, ...extras: HTMLElement[]): HTMLElement {
  const line = h(
    "div",
    { class: "step" },
    h("span", { class: kind }, kind),
    h("code", {}, oneLine(name)),
    detail && h("small", {}, oneLine(detail)),
    ...extras,
  );
  return h(
    "li",
    {},
    line,
    effects.length > 0 && h("ul", {}, ...effects.map((each) => drawStep(each))),
  );
}

function drawTree(top: Step): HTMLElement {
  const { tree } = top;
  if (tree.drawn?.size === tree.size) return tree.drawn.element;
  const element = drawStep(top, h("time", {}, formatTime(tree.time)));
  const leftOut = tree.size - tree.kept;
  if (leftOut > 0) element.append(h("small", {}, `and ${formatCount(leftOut)} more`));
  tree.drawn = { size: tree.size, element };
  return element;
}

export function createTimelineTab(): Tab & { note(tapped: Tapped, caller?: string): void } {
  /** The top step of each, newest first. */
  const trees: Step[] = [];
  let isPaused = false;
  let hasChanged = true;
  /** The function that made the trigger that is being noted. */
  let caller: string | undefined;

  function addStep(tapped: Tapped, parent: Step | undefined): Step {
    const tree = parent?.tree ?? { time: Date.now(), size: 0, kept: 0 };
    // Errors get more room, so that a crowd of runs does not hide one.
    const hasRoom = tree.kept < (tapped.kind === "error" ? 2 : 1) * MAX_STEPS;
    tree.size++;
    hasChanged = true;
    if (parent && !hasRoom) return parent;
    const step: Step = {
      kind: tapped.kind,
      name: nameOf(tapped),
      detail: caller ? `by ${caller} ${detailOf(tapped)}`.trim() : detailOf(tapped),
      effects: [],
      tree,
    };
    tree.kept++;
    if (parent) parent.effects.push(step);
    else trees.unshift(step);
    if (trees.length > MAX_TREES) trees.pop();
    return step;
  }
  let arrange = byCause(addStep);

  function togglePause(): void {
    isPaused = !isPaused;
    setText(pause, isPaused ? "Resume" : "Pause");
  }

  function clear(): void {
    trees.length = 0;
    arrange = byCause(addStep);
    hasChanged = true;
    refresh();
  }

  function refresh(): void {
    if (!hasChanged) return;
    hasChanged = false;
    const none = h("li", { class: "empty" }, "Nothing has fired yet.");
    list.replaceChildren(...(trees.length ? trees.map(drawTree) : [none]));
  }

  const pause = h("button", { click: togglePause }, "Pause");
  const list = h("ul", { class: "timeline scroll", tabindex: 0, "aria-label": "Timeline" });
  const tools = h(
    "div",
    { class: "tools" },
    pause,
    h("button", { click: clear }, "Clear"),
    h("small", {}, `The last ${MAX_TREES}, newest first`),
  );
  return {
    title: "Timeline",
    element: h("div", { class: "column" }, tools, list),
    refresh,
    note(tapped, itsCaller) {
      caller = itsCaller;
      // A run at creation was caused by no trigger.
      if (!isPaused && (tapped.kind !== "run" || tapped.cause)) arrange(tapped);
    },
  };
}
