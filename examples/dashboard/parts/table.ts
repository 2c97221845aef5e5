// A virtual table: its ten lines stay in place, and show whichever orders are in view.
import { PAGE_SIZE, type Page, type Row } from "../data/queries.js";
import { cloneTemplate, counted, find, formatNumber } from "./dom.js";
import { createScroller } from "./scroller.js";

const KEY_STEPS: Record<string, number> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -PAGE_SIZE,
  PageDown: PAGE_SIZE,
  Home: -Infinity,
  End: Infinity,
};

export function createTable(
  part: HTMLElement,
  scrollTo: (first: number) => void,
  openDetail: (row: number, onClose: () => void) => void,
) {
  const frame = find(part, ".scroller");
  const body = find<HTMLTableSectionElement>(part, "tbody");
  const scroller = createScroller(frame, scrollTo);

  function focusOrder(row: number): void {
    const button = body.querySelector<HTMLElement>(`button[value="${row}"]`);
    (button ?? frame).focus();
  }

  // A key moves the focus, and scrolls once that would leave the view.
  frame.onkeydown = (event) => {
    const line = (event.target as HTMLElement).closest("tr");
    // On an order's button, Space opens that order.
    const isPaging = event.key === " " && !line;
    const step = isPaging ? (event.shiftKey ? -PAGE_SIZE : PAGE_SIZE) : KEY_STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    if (!line) return void scroller.scrollBy(step);
    const wanted = line.sectionRowIndex + step;
    const moved = body.rows[wanted] ? 0 : scroller.scrollBy(step);
    const at = Math.max(0, Math.min(body.rows.length - 1, wanted - moved));
    find(body.rows[at]!, "button").focus();
  };

  function drawLine({ row, city, price, minutes }: Row, at: number): void {
    const line = body.rows[at] ?? body.appendChild(cloneTemplate("line"));
    const button = find<HTMLButtonElement>(line, "button");
    button.value = `${row}`;
    button.textContent = `#${row + 1}`;
    button.onclick = () => openDetail(row, () => focusOrder(row));
    find(line, ".city").textContent = city;
    find(line, ".price").textContent = `${price}`;
    find(line, ".minutes").textContent = `${minutes}`;
  }

  return counted(part, ({ first, count, rows }: Page) => {
    rows.forEach(drawLine);
    while (body.rows.length > rows.length) body.deleteRow(-1);
    const range = `${formatNumber(first + 1)} to ${formatNumber(first + rows.length)}`;
    find(part, ".range").textContent =
      count > 0 ? `${range} of ${formatNumber(count)}` : "No order matches";
    scroller.draw(first, count);
  });
}
