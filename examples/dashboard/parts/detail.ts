import type { Session } from "gargoyle-flags";
import type { Column } from "../data/table.js";
import { createDetail, type Detail } from "../stores/detail.js";
import { cloneTemplate, counted, find } from "./dom.js";

/** Opens a panel, which lives until its scope is disposed. */
export function openDetail(parent: Session, list: HTMLElement, row: number): void {
  const { scope, detail, rankBy } = createDetail(parent, row);
  const opener = document.activeElement as HTMLElement;
  const part = list.appendChild(cloneTemplate("detail"));
  const select = find<HTMLSelectElement>(part, "select");
  select.onchange = () => rankBy(select.value as Column);
  find(part, "h3").id = scope.ns("title");
  part.setAttribute("aria-labelledby", scope.ns("title"));
  find(part, "button").onclick = () => {
    scope.dispose();
    opener.focus({ preventScroll: true });
  };

  const draw = counted(part, ({ city, price, minutes, column, share }: Detail) => {
    const comparison = column === "price" ? "Dearer" : "Slower";
    find(part, "h3").textContent = `Order #${row + 1}`;
    find(part, ".facts").textContent = `${city}, €${price}, ${minutes} min`;
    find(part, ".rank").textContent =
      `${comparison} than ${Math.floor(share * 100)}% of all orders`;
    find(part, ".meter div").style.width = `${share * 100}%`;
  });

  scope.observe(function drawDetail() {
    draw(detail());
  });
  scope.onDispose(() => part.remove());
  select.focus();
}
