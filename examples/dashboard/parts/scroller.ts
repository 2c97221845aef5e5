// Scrolling by whole rows, through more of them than a browser could lay out.
import { PAGE_SIZE } from "../data/queries.js";
import { find } from "./dom.js";

const ROW_HEIGHT = 36;
/** Browsers limit an element's height, so a long table gets fewer pixels for each row. */
const MAX_SCROLL = 8_000_000;

export function createScroller(element: HTMLElement, scrollTo: (first: number) => void) {
  let shown = { first: 0, last: 0, pixelsPerRow: ROW_HEIGHT };
  /** Where the scroll bar was last seen or put, and the row that this stands for. */
  let bar = { top: 0, first: 0 };
  let partOfRow = 0;
  let fingerY = 0;

  /** Returns how many rows it moves, which is fewer at either end. */
  function scrollBy(rows: number): number {
    const first = Math.max(0, Math.min(shown.last, shown.first + rows));
    const moved = first - shown.first;
    if (moved !== 0) scrollTo(first);
    return moved;
  }

  element.onscroll = () => {
    if (element.scrollTop === bar.top) return;
    bar = { top: element.scrollTop, first: Math.round(element.scrollTop / shown.pixelsPerRow) };
    scrollTo(bar.first);
  };

  /** Returns false at the end of the table, where the page should move instead. */
  function slideBy(rows: number): boolean {
    if (shown.first === (rows < 0 ? 0 : shown.last)) return false;
    partOfRow += rows;
    scrollBy(Math.max(-PAGE_SIZE, Math.min(PAGE_SIZE, Math.trunc(partOfRow))));
    partOfRow %= 1;
    return true;
  }

  // Left to the browser, a notch or a swipe would move a long table by more rows than it shows.
  element.onwheel = (event) => {
    const isInPixels = event.deltaMode === event.DOM_DELTA_PIXEL;
    const rows = isInPixels ? event.deltaY / ROW_HEIGHT : event.deltaY;
    if (!event.ctrlKey && slideBy(rows)) event.preventDefault();
  };
  element.onpointerdown = ({ isPrimary, clientY }) => {
    if (isPrimary) fingerY = clientY;
  };
  element.onpointermove = ({ pointerType, isPrimary, buttons, clientY }) => {
    if (pointerType === "mouse" || !isPrimary || buttons === 0) return;
    const pixels = fingerY - clientY;
    fingerY = clientY;
    if (!slideBy(pixels / ROW_HEIGHT)) window.scrollBy(0, pixels);
  };

  function draw(first: number, count: number): void {
    const last = Math.max(0, count - PAGE_SIZE);
    const pixelsPerRow = Math.min(ROW_HEIGHT, MAX_SCROLL / last);
    const isRescaled = first > 0 && pixelsPerRow !== shown.pixelsPerRow;
    shown = { first, last, pixelsPerRow };
    find(element, ".spacer").style.height = `${last * pixelsPerRow}px`;
    // To touch `scrollTop` lays the page out, so only when it must move, and the visitor has not moved it.
    if (first !== bar.first || (isRescaled && element.scrollTop === bar.top)) {
      element.scrollTop = first * pixelsPerRow;
      bar = { top: element.scrollTop, first };
    }
  }

  return { scrollBy, draw };
}
