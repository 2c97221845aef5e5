import { CITIES } from "../data/table.js";
import { counted, find } from "./dom.js";

export function createCityFilter(part: HTMLElement, setCity: (city: number | undefined) => void) {
  const select = find<HTMLSelectElement>(part, "select");
  select.append(...CITIES.map((name, city) => new Option(name, `${city}`)));
  select.onchange = () => setCity(select.value ? Number(select.value) : undefined);

  return counted(part, (city: number | undefined) => {
    select.value = `${city ?? ""}`;
  });
}

export function createFeedSwitch(part: HTMLElement, setLive: (isLive: boolean) => void) {
  const checkbox = find<HTMLInputElement>(part, "input");
  checkbox.onchange = () => setLive(checkbox.checked);

  return counted(part, ({ isLive, isFull }: { isLive: boolean; isFull: boolean }) => {
    checkbox.checked = isLive;
    checkbox.disabled = isFull;
    find(part, "label span").textContent = isFull ? "The table is full" : "Take new orders";
  });
}

export function createUndo(part: HTMLElement, undo: () => void) {
  const button = find(part, "button");
  button.onclick = undo;

  return counted(part, (editCount: number) => {
    // Not `disabled`, which would drop the keyboard's focus.
    button.ariaDisabled = `${editCount === 0}`;
    button.textContent = editCount === 0 ? "Nothing to undo" : `Undo (${editCount})`;
  });
}
