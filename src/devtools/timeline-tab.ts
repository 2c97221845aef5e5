import { byCause, describeError, oneLine, type Tapped } from "../internal/index.js";
import { formatCount, h, setText, type Tab } from "./dom.js";

const MAX_TREES = 100;
const MAX_STEPS = 30;

/** An event, and what it caused. */
interface Step {
  kind: Tapped["kind"];
  name: string;
  scope: string;
  effects: Step[];
  tree: Tree;
}

/** All that came of one trigger. */
interface Tree {
  time: number;
  top?: Step;
  /** How many events belong to it, those that were left out too. */
  size: number;
  kept: number;
  drawn?: { size: number; element: HTMLElement };
}

function nameOf({ kind, event }: Tapped): string {
  if (kind === "error") return describeError(event.error);
  return kind === "trigger" ? event.flag : event.watcher;
}

function drawStep({ kind, name, scope, effects }: Step, ...extras: HTMLElement[]): HTMLElement {
  const line = h(
    "div",
    { class: "step" },
    h("span", { class: kind }, kind),
    h("code", {}, oneLine(name)),
    scope && h("small", {}, `in ${oneLine(scope)}`),
    ...extras,
  );
  return h(
    "li",
    {},
    line,
    effects.length > 0 && h("ul", {}, ...effects.map((each) => drawStep(each))),
  );
}

function drawTree(tree: Tree): HTMLElement {
  if (tree.drawn?.size !== tree.size) {
    const date = new Date(tree.time);
    const time = `${date.toTimeString().slice(0, 8)}.${`${date.getMilliseconds()}`.padStart(3, "0")}`;
    const element = drawStep(tree.top!, h("time", {}, time));
    if (tree.size > tree.kept)
      element.append(h("small", {}, `and ${formatCount(tree.size - tree.kept)} more`));
    tree.drawn = { size: tree.size, element };
  }
  return tree.drawn.element;
}

export function createTimelineTab(): Tab & { note(tapped: Tapped): void } {
  const trees: Tree[] = [];
  let isPaused = false;
  let hasChanged = true;

  function addStep(tapped: Tapped, parent: Step | undefined): Step {
    const tree = parent?.tree ?? { time: Date.now(), size: 0, kept: 0 };
    // Errors get more room, so that a crowd of runs does not hide one.
    const hasRoom = tree.kept < (tapped.kind === "error" ? 2 : 1) * MAX_STEPS;
    tree.size++;
    hasChanged = true;
    if (!hasRoom) return parent!;
    const step: Step = {
      kind: tapped.kind,
      name: nameOf(tapped),
      scope: tapped.event.scope,
      effects: [],
      tree,
    };
    tree.kept++;
    tree.top ??= step;
    if (parent) parent.effects.push(step);
    else if (trees.unshift(tree) > MAX_TREES) trees.pop();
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
    note(tapped) {
      // A run at creation was caused by no trigger.
      if (!isPaused && (tapped.kind !== "run" || tapped.cause)) arrange(tapped);
    },
  };
}
