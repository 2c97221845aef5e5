import type { Session } from "gargoyle-flags";
import type { Column } from "../data/table.js";
import { createDetail, type Detail } from "../stores/detail.js";
import { cloneTemplate, counted, find } from "./dom.js";
import { createForm } from "./form.js";

/** Returns a panel, which lives until its scope is disposed. */
function createPanel(parent: Session, row: number, onClose: () => void): HTMLElement {
  const { scope, detail, refusal, rankBy, save } = createDetail(parent, row);
  const part = cloneTemplate("detail");
  const select = find<HTMLSelectElement>(part, "select");
  select.onchange = () => rankBy(select.value as Column);
  find(part, "h3").id = scope.ns("title");
  part.setAttribute("aria-labelledby", scope.ns("title"));
  find(part, ".top button").onclick = () => scope.dispose();
  const form = createForm(find<HTMLFormElement>(part, "form"), save);

  const draw = counted(part, ({ city, price, minutes, column, share }: Detail) => {
    const comparison = column === "price" ? "Dearer" : "Slower";
    find(part, "h3").textContent = `Order #${row + 1}`;
    find(part, ".facts").textContent = `${city}, €${price}, ${minutes} min`;
    find(part, ".rank").textContent =
      `${comparison} than ${Math.floor(share * 100)}% of all orders`;
    find(part, ".meter div").style.width = `${share * 100}%`;
    form.drawValues({ price, minutes });
  });

  scope.observe(function drawDetail() {
    draw(detail());
  });
  scope.observe(function drawRefusal() {
    form.drawRefusal(refusal());
  });
  scope.onDispose(() => {
    part.remove();
    onClose();
  });
  return part;
}

/** Returns the function that opens an order's panel, or goes to it if it is open. */
export function createDetails(parent: Session, list: HTMLElement) {
  const panels = new Map<number, HTMLElement>();
  return (row: number, onClose: () => void) => {
    function forget(): void {
      panels.delete(row);
      onClose();
    }
    const panel = panels.get(row) ?? list.appendChild(createPanel(parent, row, forget));
    panels.set(row, panel);
    find(panel, "select").focus({ preventScroll: true });
    panel.scrollIntoView({ block: "nearest" });
  };
}
