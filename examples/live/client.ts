import { createSession, latest } from "gargoyle-flags";
import { bridge } from "gargoyle-flags/bridge";
import ReconnectingSocket from "partysocket/ws";

const form = document.querySelector("form")!;
const input = document.querySelector("input")!;
const failure = document.querySelector("[role=alert]")!;
const status = document.querySelector("[role=status]")!;
const list = document.querySelector("ul")!;

async function request(init: RequestInit): Promise<Response> {
  const response = await fetch("/notes", init).catch((cause: unknown) => {
    throw new Error("The server cannot be reached.", { cause });
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

async function showNotes(signal: AbortSignal): Promise<void> {
  const notes: string[] = await (await request({ signal })).json();
  status.textContent = "";
  list.replaceChildren(
    ...notes.map((note) => Object.assign(document.createElement("li"), { textContent: note })),
  );
}

async function addNote(): Promise<void> {
  const note = input.value.trim();
  // Emptied at once, so a second click has nothing to post, and what is typed next stays.
  input.value = "";
  input.focus();
  if (!note) return;
  failure.textContent = "";
  try {
    await request({ method: "POST", body: note });
  } catch (error) {
    input.value = `${note} ${input.value}`.trim();
    failure.textContent = `The note was not saved. ${(error as Error).message}`;
  }
}

const session = createSession().init("notes");
session.events.on("error", ({ error }) => {
  status.textContent = (error as Error).message;
});
session.on("notes", latest(showNotes));

const socket = new ReconnectingSocket(`ws://${location.host}`);
socket.addEventListener("close", () => {
  status.textContent = "The connection is lost, so these notes may be out of date. Trying again…";
});
// The flag fires each time that the socket opens, which also loads the first notes.
bridge(session, socket, { receive: "notes" });

form.addEventListener("submit", (event) => {
  event.preventDefault();
  void addNote();
});
