import { createSearch, h, keepFocusNear, setText, type Tab } from "./dom.js";
import { Entries, type Entry } from "./entries.js";
import { createEntryRow } from "./entry-row.js";
import type { Row } from "./long-list.js";
import type { Step } from "./story.js";

/** No entry is lower than this many pixels. */
const MIN_ENTRY_HEIGHT = 28;
const SPARE_ENTRIES = 5;

export function createTimelineTab(onClear: () => void): Tab & {
  add(this: void, top: Step, frequency?: number): void;
} {
  const entries = new Entries();
  const rows = new WeakMap<Entry, Row>();
  /** The entries below those that are in the page. They are drawn as the reader scrolls to them. */
  let undrawn: Entry[] = [];
  let isPaused = false;

  function drawScreenful(): HTMLElement[] {
    const count = Math.ceil(list.clientHeight / MIN_ENTRY_HEIGHT) + SPARE_ENTRIES;
    return undrawn.splice(0, count).map((entry) => {
      const row = rows.get(entry) ?? createEntryRow(entry);
      rows.set(entry, row);
      row.update();
      return row.element;
    });
  }

  function draw(): void {
    undrawn = entries.list(search.query());
    setText(none, search.query() ? "Nothing has that name." : "Nothing has fired yet.");
    const elements = undrawn.length > 0 ? drawScreenful() : [none];
    const wanted = new Set<Element>(elements);
    const restoreFocus = keepFocusNear(list);
    for (const child of [...list.children]) if (!wanted.has(child)) child.remove();
    // An element that stays in its place keeps the focus.
    elements.forEach((element, at) => {
      if (list.children[at] !== element) list.insertBefore(element, list.children[at] ?? null);
    });
    restoreFocus();
  }

  function drawFromTop(): void {
    list.scrollTop = 0;
    draw();
  }

  function refresh(): void {
    const isScrolled = list.scrollTop > 0;
    setText(hint, isScrolled ? "Held still until you scroll to the top" : "New entries go on top");
    if (!isScrolled) draw();
  }

  function drawMore(): void {
    const hiddenBelow = list.scrollHeight - list.scrollTop - list.clientHeight;
    if (hiddenBelow < list.clientHeight) list.append(...drawScreenful());
  }

  function togglePause(): void {
    isPaused = !isPaused;
    setText(pause, isPaused ? "Resume" : "Pause");
  }

  function clear(): void {
    entries.clear();
    onClear();
    drawFromTop();
  }

  const search = createSearch(drawFromTop);
  const pause = h("button", { click: togglePause }, "Pause");
  const hint = h("span", { class: "hint" });
  const none = h("li", { class: "empty" });
  const list = h("ul", {
    class: "timeline scroll",
    tabindex: 0,
    "aria-label": "Timeline",
    scroll: drawMore,
  });
  const tools = h(
    "div",
    { class: "tools" },
    pause,
    h("button", { click: clear }, "Clear"),
    search.element,
    hint,
  );
  return {
    title: "Timeline",
    element: h("div", { class: "column" }, tools, list),
    refresh,
    clearSearch: search.clear,
    add(top, frequency) {
      if (!isPaused) entries.add(top, frequency);
    },
  };
}
