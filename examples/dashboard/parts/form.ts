// The form in a detail panel. It only saves: the triggers then refresh every part, this one too.
import { COLUMNS, LIMIT, type Column } from "../data/table.js";
import type { Entries, Refusal } from "../stores/detail.js";
import { find } from "./dom.js";

export function createForm(form: HTMLFormElement, save: (entries: Entries) => Column | undefined) {
  const message = find(form, "[role=alert]");
  const inputOf = (column: Column) => find<HTMLInputElement>(form, `[name=${column}]`);

  form.onsubmit = (event) => {
    event.preventDefault();
    const refused = save({ price: inputOf("price").value, minutes: inputOf("minutes").value });
    if (refused) inputOf(refused).focus();
    else form.reset();
  };

  return {
    drawValues(values: Record<Column, number>) {
      for (const column of COLUMNS) {
        const input = inputOf(column);
        const hasDraft = input.value !== input.defaultValue;
        input.defaultValue = `${values[column]}`;
        if (!hasDraft) input.value = input.defaultValue;
      }
    },

    drawRefusal(refusal: Refusal | undefined) {
      for (const column of COLUMNS) inputOf(column).ariaInvalid = `${column === refusal?.column}`;
      message.textContent = refusal
        ? `Not saved: the ${refusal.column} must be a whole number from 0 to ${LIMIT - 1}, not “${refusal.text}”.`
        : "";
      if (refusal) message.scrollIntoView({ block: "nearest" });
    },
  };
}
