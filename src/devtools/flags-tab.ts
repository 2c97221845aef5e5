import { oneLine, type Flag, type Scope, type Tapped } from "../internal/index.js";
import { Catalogue, type Entry } from "./catalogue.js";
import { drawDiagram, MAX_BOXES } from "./diagram.js";
import { createSearch, h, REFRESHES_PER_LISTING, type Tab } from "./dom.js";
import { createFlagRow, createHeading, type RowActions } from "./flag-row.js";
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

interface FlagsTab extends Tab {
  note(tapped: Tapped, caller: string | undefined): void;
  isFiring(): boolean;
}

export function createFlagsTab(roots: () => Scope[], costOf: (flag: Flag) => number): FlagsTab {
  const catalogue = new Catalogue(roots);
  let flags: Flag[] = [];
  let selected: Flag | undefined;
  /** The selected flag while the tab is hidden, when it must keep no session alive. */
  let remembered: WeakRef<Flag> | undefined;
  let isSortedByCost = false;
  let drawn: string | undefined;
  let refreshes = 0;
  /** Whether the last pointer was a mouse or a pen. After a tap, `:hover` stays on although the finger has gone. */
  let canHover = false;

  const actions: RowActions = {
    select,
    costOf,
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
        selected._count > 0,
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
    const entries = catalogue.list(search.query());
    flags = entries.filter((entry) => typeof entry !== "string");
    if (isSortedByCost) flags.sort((first, second) => costOf(second) - costOf(first));
    const returning = remembered?.deref();
    remembered = undefined;
    selected ??= returning;
    if (selected && !flags.includes(selected)) selected = undefined;
    list.draw(isSortedByCost ? flags : entries);
    if (selected && returning) list.reveal(selected);
    drawDetail();
  }

  function select(flag: Flag): void {
    selected = flag;
    list.reveal(flag)?.querySelector("button")?.focus({ preventScroll: true });
    drawDetail();
  }

  function toggleSort(): void {
    isSortedByCost = !isSortedByCost;
    sort.setAttribute("aria-pressed", `${isSortedByCost}`);
    list.element.scrollTop = 0;
    listAnew();
  }

  function onKey(event: KeyboardEvent): void {
    const step = KEY_STEPS[event.key];
    const isTyping = event.target === search.element && event.key !== "ArrowDown";
    const current = selected ?? flags[0];
    if (!step || isTyping || !current) return;
    event.preventDefault();
    const from = event.target === search.element ? -1 : flags.indexOf(current);
    const to = Math.max(0, Math.min(flags.length - 1, from + step));
    select(flags[to] ?? current);
  }

  function notePointer({ pointerType }: PointerEvent): void {
    canHover = pointerType !== "touch";
    // The next listing waits a whole period, so that the rows hold still between two taps.
    if (!canHover) refreshes = 1;
  }

  const search = createSearch(listAnew);
  const sort = h(
    "button",
    {
      class: "cost",
      "aria-pressed": "false",
      title: "Sort by time",
      click: toggleSort,
    },
    "Time",
  );
  const list = createLongList("Flags", createRow);
  const note = h("small", { class: "note" }, "A flag's time leaves out the flags that it fires.");
  const detail = h("div", { class: "detail scroll" });
  const tools = h(
    "div",
    { class: "tools" },
    search.element,
    h("small", { class: "count" }, "Fired"),
    h("small", { class: "watchers" }, "Watchers"),
    sort,
  );
  return {
    title: "Flags",
    element: h(
      "div",
      { class: "flags" },
      h(
        "div",
        { class: "column", keydown: onKey, pointerover: notePointer, pointermove: notePointer },
        tools,
        list.element,
        note,
      ),
      detail,
    ),
    note: (tapped, caller) => catalogue.note(tapped, caller),
    isFiring: () => catalogue.isFiring,
    refresh() {
      // A row that moved from under the pointer would give the next click to another flag.
      const isPointedAt = canHover && list.element.querySelector(".row:hover") !== null;
      if (refreshes % REFRESHES_PER_LISTING === 0 && !isPointedAt) listAnew();
      else list.draw();
      refreshes++;
      drawDetail();
    },
    clearSearch: search.clear,
    hide() {
      if (selected) remembered = new WeakRef(selected);
      flags = [];
      selected = undefined;
      refreshes = 0;
      canHover = false;
      list.draw([]);
    },
  };
}
