// A virtual table: ten rows of elements stand for any number of orders.
import { PAGE_SIZE, type Page, type Row } from "../data/queries.js";
import { createCell, type CellActions } from "./cell.js";
import { cloneTemplate, counted, find, formatNumber } from "./dom.js";

interface TableActions extends Pick<CellActions, "edit"> {
  scrollTo(first: number): void;
  openDetail(row: number): void;
}

const ROW_HEIGHT = 36;
/** Browsers limit an element's height, so a long table gets fewer pixels for each row. */
const MAX_SCROLL = 8_000_000;
const KEY_STEPS: Record<string, number> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -PAGE_SIZE,
  PageDown: PAGE_SIZE,
};

function createLine(body: HTMLElement, actions: TableActions & CellActions) {
  const line = body.appendChild(cloneTemplate("line"));
  const button = find(line, "button");
  const drawPrice = createCell(find(line, ".price"), "price", actions);
  const drawMinutes = createCell(find(line, ".minutes"), "minutes", actions);

  return (order: Row | undefined) => {
    line.style.visibility = order ? "" : "hidden";
    if (!order) return;
    button.textContent = `#${order.row + 1}`;
    button.onclick = () => actions.openDetail(order.row);
    find(line, ".city").textContent = order.city;
    drawPrice(order.row, order.price);
    drawMinutes(order.row, order.minutes);
  };
}

export function createTable(part: HTMLElement, actions: TableActions) {
  const scroller = find(part, ".scroller");
  const body = find<HTMLTableSectionElement>(part, "tbody");
  const showMessage = (text: string) => void (find(part, "[role=alert]").textContent = text);
  const lines = Array.from({ length: PAGE_SIZE }, () =>
    createLine(body, { ...actions, showMessage }),
  );
  let shown = { first: 0, pixelsPerRow: ROW_HEIGHT };
  let scrolledPast = 0;

  scroller.onscroll = () => {
    scrolledPast = Math.round(scroller.scrollTop / shown.pixelsPerRow);
    actions.scrollTo(scrolledPast);
  };

  // An arrow key moves to the next row, and scrolls once there is none.
  body.onkeydown = (event) => {
    const step = KEY_STEPS[event.key];
    const cell = (event.target as HTMLElement).closest("td");
    if (!step || !cell) return;
    event.preventDefault();
    const next = body.rows[cell.closest("tr")!.sectionRowIndex + step];
    if (next) find(next.cells[cell.cellIndex]!, "input, button").focus({ preventScroll: true });
    else actions.scrollTo(shown.first + step);
  };

  return counted(part, ({ first, count, rows }: Page) => {
    lines.forEach((draw, at) => draw(rows[at]));
    const range = `${formatNumber(first + 1)} to ${formatNumber(first + rows.length)}`;
    find(part, ".range").textContent =
      count > 0 ? `${range} of ${formatNumber(count)}` : "No order matches";
    const hiddenRows = Math.max(0, count - PAGE_SIZE);
    const pixelsPerRow = Math.min(ROW_HEIGHT, MAX_SCROLL / hiddenRows);
    find(part, ".spacer").style.height = `${hiddenRows * pixelsPerRow}px`;
    // To set it makes the browser lay the page out, so only when it must move.
    const hasMoved = first !== scrolledPast || (first > 0 && pixelsPerRow !== shown.pixelsPerRow);
    if (hasMoved) scroller.scrollTop = first * pixelsPerRow;
    scrolledPast = first;
    shown = { first, pixelsPerRow };
  });
}
