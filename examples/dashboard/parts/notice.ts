// What the table says of an entry. It stands beside its cell, or in the heading once that has gone.
import type { Row } from "../data/queries.js";
import type { Column } from "../data/table.js";

export function createNotice(element: HTMLElement) {
  let subject: number | undefined;
  let visible: Row[] = [];

  function place(rows = visible): void {
    visible = rows;
    if (subject === undefined) return;
    element.style.setProperty("--at", `${rows.findIndex(({ row }) => row === subject)}`);
  }

  return {
    place,
    show(row: number, column: Column, text: string) {
      subject = row;
      element.dataset.column = column;
      element.textContent = text;
      place();
    },
    clear() {
      subject = undefined;
      element.textContent = "";
    },
  };
}
