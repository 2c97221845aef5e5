import { createSession, latest } from "gargoyle-flags";
import { bridge } from "gargoyle-flags/bridge";
import ReconnectingSocket from "partysocket/ws";

const form = document.querySelector("form")!;
const status = document.querySelector("[role=status]")!;
const list = document.querySelector("ul")!;

async function request(init: RequestInit): Promise<Response> {
  const response = await fetch("/notes", init);
  if (!response.ok) throw new Error(await response.text());
  status.textContent = "";
  return response;
}

async function showNotes(signal: AbortSignal): Promise<void> {
  const notes: string[] = await (await request({ signal })).json();
  list.replaceChildren(
    ...notes.map((note) => Object.assign(document.createElement("li"), { textContent: note })),
  );
}

function showError(error: unknown): void {
  status.textContent = String(error);
}

const session = createSession().init("notes");
session.events.on("error", ({ error }) => showError(error));
session.on("notes", latest(showNotes));
// The flag fires each time that the socket opens, which also loads the first notes.
bridge(session, new ReconnectingSocket(`ws://${location.host}`), { receive: "notes" });

form.addEventListener("submit", (event) => {
  event.preventDefault();
  request({ method: "POST", body: form.querySelector("input")!.value }).then(
    () => form.reset(),
    showError,
  );
});
