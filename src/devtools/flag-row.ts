// One row of the Flags tab.
import { viewsOf } from "../debug/naming.js";
import { watchersOf } from "../debug/wiring.js";
import { oneLine, type Flag } from "../internal/index.js";
import { hidesAncestorsFlag } from "./catalogue.js";
import { formatCount, formatMs, h, setText } from "./dom.js";
import type { Row } from "./long-list.js";

export interface RowActions {
  select(flag: Flag): void;
  fire(flag: Flag): void;
  costOf(flag: Flag): number;
  isSelected(flag: Flag): boolean;
  /** There is one stop for the Tab key, and the arrow keys go on from there. */
  isTabStop(flag: Flag): boolean;
}

export function createHeading(text: string): Row {
  return { element: h("div", { class: "row heading", role: "listitem" }, text), update() {} };
}

export function createFlagRow(flag: Flag, actions: RowActions): Row {
  const name = oneLine(flag._name);
  const count = h("span", { class: "count" });
  const watchers = h("span", { class: "watchers" });
  const cost = h("span", { class: "cost" });
  const hides = h("small", {
    class: "hides",
    title: "An ancestor has a flag of the same name. In this scope, the name means this one.",
  });
  const choose = h(
    "button",
    { class: "name", title: name, click: () => actions.select(flag) },
    name,
  );
  const fire = h(
    "button",
    { "aria-label": `Fire ${name}`, click: () => actions.fire(flag) },
    "Fire",
  );
  const element = h(
    "div",
    { class: "row", role: "listitem" },
    choose,
    hides,
    count,
    watchers,
    cost,
    fire,
  );
  let shownCount = flag._count;

  function update(): void {
    if (flag._count !== shownCount) {
      element.animate?.({ backgroundColor: ["var(--flash)", "transparent"] }, 700);
    }
    shownCount = flag._count;
    hides.hidden = !hidesAncestorsFlag(flag);
    setText(hides, hides.hidden ? "" : "hides an outer flag");
    setText(count, formatCount(shownCount));
    setText(watchers, formatCount(countWatchers(flag)));
    setText(cost, shownCount > 0 ? formatMs(actions.costOf(flag)) : "");
    choose.setAttribute("aria-current", `${actions.isSelected(flag)}`);
    choose.tabIndex = actions.isTabStop(flag) ? 0 : -1;
    fire.tabIndex = choose.tabIndex;
  }
  return { element, update };
}

/** Each view counts as one, though some share a watcher. */
function countWatchers(flag: Flag): number {
  let count = 0;
  for (const watcher of new Map(watchersOf(flag)).keys()) count += viewsOf(watcher).length || 1;
  return count;
}
