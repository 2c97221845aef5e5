// A list of any length, of which only the rows in view are in the page.
import { h, hasFocus, keepFocusNear } from "./dom.js";

const ROW_HEIGHT = 28;
const SPARE_ROWS = 5;

export interface Row {
  element: HTMLElement;
  update(): void;
}

export interface LongList<Item> {
  element: HTMLElement;
  /** Draws the rows that are in view. A row keeps its element, and so its focus, while it is. */
  draw(items?: Item[]): void;
  /** Scrolls to an item, and returns its element. */
  reveal(item: Item): HTMLElement | undefined;
}

export function createLongList<Item>(
  label: string,
  createRow: (item: Item) => Row,
): LongList<Item> {
  let items: Item[] = [];
  let rows = new Map<Item, Row>();
  const content = h("div", { role: "list", "aria-label": label });
  const element = h("div", { class: "long scroll", tabindex: -1, scroll: () => draw() }, content);

  content.style.setProperty("--row", `${ROW_HEIGHT}px`);

  function draw(next = items): void {
    items = next;
    content.style.height = `${items.length * ROW_HEIGHT}px`;
    const first = Math.max(0, Math.floor(element.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const count = Math.ceil(element.clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS;
    const old = rows;
    rows = new Map(
      items.slice(first, first + count).map((item) => [item, old.get(item) ?? createRow(item)]),
    );
    const restoreFocus = keepFocusNear(element);
    for (const [item, row] of old) if (!rows.has(item)) row.element.remove();
    let previous: HTMLElement | undefined;
    [...rows.values()].forEach((row, at) => {
      row.element.style.top = `${(first + at) * ROW_HEIGHT}px`;
      const place = previous ? previous.nextSibling : content.firstChild;
      // To move an element drops its focus.
      const mustStay = place === row.element || hasFocus(row.element);
      if (!mustStay) content.insertBefore(row.element, place);
      previous = row.element;
      row.update();
    });
    // Tab stops at the list itself while the row that it would stop at is out of view.
    const needsTabStop = rows.size > 0 && !content.querySelector('[tabindex="0"]');
    element.tabIndex = needsTabStop ? 0 : -1;
    restoreFocus();
  }

  function reveal(item: Item): HTMLElement | undefined {
    const top = items.indexOf(item) * ROW_HEIGHT;
    const lowest = top + ROW_HEIGHT - element.clientHeight;
    element.scrollTop = Math.max(lowest, Math.min(element.scrollTop, top - ROW_HEIGHT));
    draw();
    return rows.get(item)?.element;
  }

  return { element, draw, reveal };
}
