// A virtual table: only the ten orders in view have elements.
import { PAGE_SIZE, type Page, type Row } from "../data/queries.js";
import type { Column } from "../data/table.js";
import { counted, find, formatNumber } from "./dom.js";
import { createLine, type Line } from "./line.js";
import { createNotice } from "./notice.js";
import { createScroller } from "./scroller.js";

interface TableActions {
  /** Returns a message if it refuses the text. */
  edit(row: number, column: Column, text: string): string | undefined;
  isMatch(row: number): boolean;
  scrollTo(first: number): void;
  openDetail(row: number, onClose: () => void): void;
}

const KEY_STEPS: Record<string, number> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -PAGE_SIZE,
  PageDown: PAGE_SIZE,
  Home: -Infinity,
  End: Infinity,
};

export function createTable(part: HTMLElement, actions: TableActions) {
  const frame = find(part, ".scroller");
  const body = find<HTMLTableSectionElement>(part, "tbody");
  const scroller = createScroller(frame, actions.scrollTo);
  const notice = createNotice(find(part, "[role=alert]"));
  const lines = new Map<number, Line>();
  /** Where the focus is going. The draft that it leaves is saved and drawn before it gets there. */
  let nextFocus: Node | null = null;
  let afterScroll: (() => void) | undefined;

  function submit(row: number, column: Column, text: string): void {
    const refusal = actions.edit(row, column, text);
    if (refusal) notice.show(row, column, `Order #${row + 1}: ${refusal}`);
    else if (!actions.isMatch(row))
      notice.show(row, column, `Order #${row + 1} was saved, and left the filter.`);
  }

  function openDetail(row: number): void {
    const findButton = () => lines.get(row)?.element.querySelector("button");
    actions.openDetail(row, () => (findButton() ?? frame).focus());
  }

  function focusCell(at: number, column: number): void {
    const line = body.rows[Math.max(0, Math.min(body.rows.length - 1, at))]!;
    const control = find(line.cells[column]!, "input, button");
    control.focus({ preventScroll: true });
    control.scrollIntoView({ block: "nearest" });
  }

  body.oninput = notice.clear;
  body.addEventListener("blur", (event) => (nextFocus = event.relatedTarget as Node | null), true);
  body.addEventListener("focus", () => (nextFocus = null), true);

  // A key moves the focus, and scrolls once that would leave the view.
  frame.onkeydown = (event) => {
    const step = KEY_STEPS[event.key];
    const target = event.target as HTMLElement;
    const movesCaret = target.matches("input") && !Number.isFinite(step) && !event.ctrlKey;
    if (!step || movesCaret) return;
    event.preventDefault();
    const cell = target.closest("td");
    if (!cell) return void scroller.scrollBy(step);
    const at = cell.closest("tr")!.sectionRowIndex + step;
    const moved = body.rows[at] ? 0 : scroller.scrollBy(step);
    const { cellIndex } = cell;
    const focusNext = () => focusCell(at - moved, cellIndex);
    if (moved === 0) focusNext();
    else afterScroll = focusNext;
  };

  function drawLines(rows: Row[]): void {
    for (const [row, { element }] of lines) {
      if (rows.some((order) => order.row === row)) continue;
      // This saves its draft, and further keys go to no order.
      if (element.contains(document.activeElement) || element.contains(nextFocus))
        frame.focus({ preventScroll: true });
      element.remove();
      lines.delete(row);
    }
    // The orders are sorted, so a line that stays never has to move.
    rows.forEach((order, at) => {
      const line = lines.get(order.row) ?? createLine(order, { submit, openDetail });
      if (!lines.has(order.row)) body.insertBefore(line.element, body.rows[at] ?? null);
      lines.set(order.row, line);
      line.draw(order);
    });
  }

  return counted(part, ({ first, count, rows }: Page) => {
    drawLines(rows);
    notice.place(rows);
    const range = `${formatNumber(first + 1)} to ${formatNumber(first + rows.length)}`;
    find(part, ".range").textContent =
      count > 0 ? `${range} of ${formatNumber(count)}` : "No order matches";
    scroller.draw(first, count);
    afterScroll?.();
    afterScroll = undefined;
  });
}
