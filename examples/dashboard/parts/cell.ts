import type { Column } from "../data/table.js";

export interface CellActions {
  /** Returns a message if it refuses the text. */
  edit(row: number, column: Column, text: string): string | undefined;
  showMessage(message: string): void;
}

/** An input that Enter, or leaving it, commits, and that Escape resets. */
export function createCell(input: HTMLInputElement, column: Column, actions: CellActions) {
  let shown = { row: -1, text: "" };
  const isBeingEdited = (): boolean => input.value !== shown.text;

  function commit(): void {
    if (!isBeingEdited()) return;
    const typed = input.value;
    // It shows the data again at once. If the edit is taken, its trigger draws the new value.
    input.value = shown.text;
    actions.showMessage(actions.edit(shown.row, column, typed) ?? "");
  }
  input.onblur = commit;
  input.onfocus = () => input.select();
  input.onkeydown = ({ key }) => {
    if (key === "Escape") input.value = shown.text;
    else if (/^(Enter|ArrowUp|ArrowDown|PageUp|PageDown)$/.test(key)) commit();
  };

  return (row: number, value: number) => {
    // The feed redraws the table, and must not take away what the visitor is typing.
    const keepsDraft = row === shown.row && isBeingEdited();
    shown = { row, text: `${value}` };
    input.ariaLabel = `${column} of order ${row + 1}`;
    if (keepsDraft || input.value === shown.text) return;
    input.value = shown.text;
    if (document.activeElement === input) input.select();
  };
}
