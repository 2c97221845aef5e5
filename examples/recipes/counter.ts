// One module, mounted twice and nested. Each copy of a module needs its own flags and element ids,
// and must be removable alone. To keep it reusable, leave the data to its parent, and pass
// callbacks for what the user does.
import type { Session } from "gargoyle-flags";

export function mountCounter(parent: Session<never>, id: string, element: Element) {
  const scope = parent.scope(id).init("count");
  const button = element.appendChild(document.createElement("button"));
  let count = 0;

  button.id = scope.ns("button");
  button.onclick = () => {
    count++;
    scope.trigger("count");
  };
  scope.on("count", () => (button.textContent = `${count}`), { immediate: true });
  scope.onDispose(() => button.remove());

  // Pass it on as a parent to nest another, and dispose it to remove both.
  return scope;
}
