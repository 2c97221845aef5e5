// The elements of one order. They never show another, so the focus and a draft stay with it.
import type { Row } from "../data/queries.js";
import type { Column } from "../data/table.js";
import { cloneTemplate, find } from "./dom.js";

export interface LineActions {
  submit(row: number, column: Column, text: string): void;
  openDetail(row: number): void;
}

/** An input that Enter, or leaving it, submits, and that Escape resets. */
function createCell(input: HTMLInputElement, submit: (text: string) => void) {
  let shown = "";

  function reset(): void {
    input.value = shown;
    // So that the next key replaces the value.
    if (document.activeElement === input) input.select();
  }

  function finish(): void {
    const typed = input.value;
    // It shows the data again at once. If the edit is taken, its trigger draws the new value.
    reset();
    if (typed !== shown) submit(typed);
  }

  input.onblur = finish;
  input.onfocus = () => input.select();
  input.onkeydown = ({ key }) => {
    if (key === "Enter") finish();
    if (key === "Escape") reset();
  };

  return (value: number) => {
    const hasDraft = input.value !== shown;
    shown = `${value}`;
    if (!hasDraft && input.value !== shown) reset();
  };
}

export type Line = ReturnType<typeof createLine>;

export function createLine({ row, city }: Row, actions: LineActions) {
  const element = cloneTemplate("line");
  const button = find(element, "button");
  button.textContent = `#${row + 1}`;
  button.onclick = () => actions.openDetail(row);
  // To take the focus now would save a draft, which may move this line from under the pointer.
  button.onmousedown = (event) => event.preventDefault();
  find(element, ".city").textContent = city;

  function createCellOf(column: Column) {
    const input = find<HTMLInputElement>(element, `.${column}`);
    input.ariaLabel = `${column} of order ${row + 1}`;
    return createCell(input, (text) => actions.submit(row, column, text));
  }
  const drawPrice = createCellOf("price");
  const drawMinutes = createCellOf("minutes");

  return {
    element,
    draw({ price, minutes }: Row) {
      drawPrice(price);
      drawMinutes(minutes);
    },
  };
}
