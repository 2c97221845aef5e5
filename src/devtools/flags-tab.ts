import { oneLine, type Flag, type Scope, type Tapped } from "../internal/index.js";
import { viewsOf } from "../debug/naming.js";
import { watchersOf } from "../debug/wiring.js";
import { Catalogue, hidesAncestorsFlag, type Entry } from "./catalogue.js";
import { drawDiagram, MAX_BOXES } from "./diagram.js";
import { formatCount, h, REFRESHES_PER_LISTING, setText, type Tab } from "./dom.js";
import { createLongList, type Row } from "./long-list.js";
import { labelsOf } from "./tally.js";

const KEY_STEPS: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Infinity,
  Home: -Infinity,
};

interface RowActions {
  select(flag: Flag): void;
  fire(flag: Flag): void;
  isSelected(flag: Flag): boolean;
  /** There is one stop for the Tab key, and the arrow keys go on from there. */
  isTabStop(flag: Flag): boolean;
}

function createHeading(text: string): Row {
  return { element: h("div", { class: "row heading", role: "listitem" }, text), update() {} };
}

function createFlagRow(flag: Flag, actions: RowActions): Row {
  const name = oneLine(flag._name);
  const count = h("span", { class: "count" });
  const watchers = h("span", { class: "watchers" });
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

interface FlagsTab extends Tab {
  note(tapped: Tapped, caller: string | undefined): void;
  isFiring(): boolean;
}

export function createFlagsTab(roots: () => Scope[]): FlagsTab {
  const catalogue = new Catalogue(roots);
  let flags: Flag[] = [];
  let selected: Flag | undefined;
  let drawn: string | undefined;
  let refreshes = 0;

  const actions: RowActions = {
    select,
    fire: (flag) => catalogue.fire(flag),
    isSelected: (flag) => flag === selected,
    isTabStop: (flag) => flag === (selected ?? flags[0]),
  };

  function createRow(entry: Entry): Row {
    return typeof entry === "string" ? createHeading(entry) : createFlagRow(entry, actions);
  }

  function drawDetail(): void {
    const parts =
      selected &&
      ([
        oneLine(selected._name),
        labelsOf(catalogue.callersOf(selected), MAX_BOXES),
        labelsOf(catalogue.watchersOf(selected), MAX_BOXES),
      ] as const);
    const hint = flags.length
      ? "Select a flag to see who triggers it, and whom it wakes."
      : "No flags to show.";
    const key = JSON.stringify(parts ?? hint);
    if (key !== drawn)
      detail.replaceChildren(parts ? drawDiagram(...parts) : h("p", { class: "empty" }, hint));
    drawn = key;
  }

  function listAnew(): void {
    const entries = catalogue.list(search.value.trim().toLowerCase());
    flags = entries.filter((entry) => typeof entry !== "string");
    if (selected && !flags.includes(selected)) selected = undefined;
    list.draw(entries);
    drawDetail();
  }

  function select(flag: Flag): void {
    selected = flag;
    list.reveal(flag)?.querySelector("button")?.focus({ preventScroll: true });
    drawDetail();
  }

  function onKey(event: KeyboardEvent): void {
    const step = KEY_STEPS[event.key];
    const isTyping = event.target === search && event.key !== "ArrowDown";
    const current = selected ?? flags[0];
    if (!step || isTyping || !current) return;
    event.preventDefault();
    const from = event.target === search ? -1 : flags.indexOf(current);
    const to = Math.max(0, Math.min(flags.length - 1, from + step));
    select(flags[to] ?? current);
  }

  const search = h("input", {
    type: "search",
    placeholder: "Search flags",
    "aria-label": "Search flags",
    input: listAnew,
  });
  const list = createLongList("Flags", createRow);
  const detail = h("div", { class: "detail scroll" });
  const tools = h(
    "div",
    { class: "tools" },
    search,
    h("small", { class: "count" }, "Fired"),
    h("small", { class: "watchers" }, "Watchers"),
  );
  return {
    title: "Flags",
    element: h(
      "div",
      { class: "flags" },
      h("div", { class: "column", keydown: onKey }, tools, list.element),
      detail,
    ),
    note: (tapped, caller) => catalogue.note(tapped, caller),
    isFiring: () => catalogue.isFiring,
    refresh() {
      if (refreshes % REFRESHES_PER_LISTING === 0) listAnew();
      else list.draw();
      refreshes++;
      drawDetail();
    },
    hide() {
      flags = [];
      selected = undefined;
      refreshes = 0;
      list.draw([]);
    },
  };
}
