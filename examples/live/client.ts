// Connects the store to the socket and to the document.
import { createSession } from "gargoyle-flags";
import { bridge } from "gargoyle-flags/bridge";
import ReconnectingSocket from "partysocket/ws";
import { ITEMS } from "./checklist.js";
import { checklistStore } from "./store.js";

const session = createSession();
const { view, toggle, setConnected } = checklistStore(session);

const socket = new ReconnectingSocket(`ws://${location.host}`);
socket.addEventListener("open", () => setConnected(true));
socket.addEventListener("close", () => setConnected(false));
// The flag also fires each time that the socket opens, so the page reads what it has missed.
bridge(session, socket, { receive: "checklist" });

// The rows are made once, so that a redraw takes neither the focus nor a click.
const rows = ITEMS.map((item) => {
  const row = document.importNode(document.querySelector("template")!.content, true);
  const box = row.querySelector("input")!;
  const note = row.querySelector("small")!;
  box.after(item);
  box.addEventListener("change", () => toggle(item));
  document.querySelector("ul")!.append(row);
  return { box, note };
});

/** Leaves equal text alone, as a screen reader would announce it again. */
function show(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

session.observe(function draw() {
  const state = view();
  for (const [index, { isTicked, note }] of state.rows.entries()) {
    const row = rows[index]!;
    row.box.checked = isTicked;
    row.box.disabled = !state.isLoaded;
    show(row.note, note);
  }
  show(document.querySelector("[role=alert]")!, state.saveProblem);
  show(document.querySelector("[role=status]")!, state.readProblem);
});

addEventListener("beforeunload", (event) => {
  if (view().isSaving) event.preventDefault();
});
