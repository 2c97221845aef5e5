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
  let wheelRows = 0;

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

  // Left to the browser, one notch would move a long table by more rows than it shows.
  element.onwheel = (event) => {
    const isAtEnd = shown.first === (event.deltaY < 0 ? 0 : shown.last);
    if (isAtEnd || event.ctrlKey) return;
    event.preventDefault();
    wheelRows +=
      event.deltaMode === event.DOM_DELTA_PIXEL ? event.deltaY / ROW_HEIGHT : event.deltaY;
    scrollBy(Math.max(-PAGE_SIZE, Math.min(PAGE_SIZE, Math.trunc(wheelRows))));
    wheelRows %= 1;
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
