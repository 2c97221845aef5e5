// The page's data. Each function edits it and then triggers, and none touches the document.
import { defineStore } from "gargoyle-flags";
import { isTicked, ITEMS, type Toggles } from "./checklist.js";

const TIMEOUT_MS = 5000;
const RETRY_MS = 1000;
/** A socket can die without closing, so a long silence is checked by a read. */
const SILENCE_MS = 15_000;

interface Save {
  count: number;
  /** Why the last attempt failed. */
  failure?: string;
}

async function request(method: string, query = ""): Promise<string> {
  const options: RequestInit = {
    method,
    cache: "no-store",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  };
  let response: Response, body: string;
  try {
    response = await fetch(`/checklist${query}`, options);
    body = await response.text();
  } catch (cause) {
    throw new Error("The server did not answer.", { cause });
  }
  if (!response.ok) throw new Error(body || `The server answered ${response.status}.`);
  return body;
}

export const checklistStore = defineStore("checklist", (session) => {
  // "checklist" says that the server's data has changed, and "page" that the data below has.
  const { derive, on, trigger, watch } = session.init("checklist", "page");
  let toggles: Toggles | undefined;
  let readFailure = "";
  let isConnected = true;
  const saves = new Map<string, Save>();
  /** The items whose save lost to a change from another window. */
  const overruled = new Set<string>();
  let readsStarted = 0;
  let newestReadEnded = 0;
  let nextRead: ReturnType<typeof setTimeout> | undefined;

  const countOf = (item: string): number => saves.get(item)?.count ?? toggles?.[item] ?? 0;

  async function read(): Promise<void> {
    const turn = ++readsStarted;
    let fresh: Toggles | undefined;
    let failure = "";
    try {
      fresh = JSON.parse(await request("GET")) as Toggles;
    } catch (error) {
      failure = (error as Error).message;
    }
    // Replies can come out of order. `latest` would abort every read while changes outpace them.
    if (turn < newestReadEnded) return;
    newestReadEnded = turn;
    toggles = fresh ?? toggles;
    readFailure = failure;
    trigger("page");
    clearTimeout(nextRead);
    nextRead = setTimeout(read, failure ? RETRY_MS : SILENCE_MS);
  }

  /** Repeats the request until it succeeds, or a newer toggle of the item takes its place. */
  async function send(item: string, save: Save): Promise<void> {
    while (saves.get(item) === save) {
      try {
        await request("PUT", `?${new URLSearchParams({ item, count: String(save.count) })}`);
        // Without this read, the box would jump back until the flag arrives.
        await read();
        if (readFailure) throw new Error(readFailure);
        if (saves.get(item) !== save) return;
        saves.delete(item);
        if (isTicked(countOf(item)) !== isTicked(save.count)) overruled.add(item);
        trigger("page");
      } catch (error) {
        save.failure = (error as Error).message;
        trigger("page");
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  }

  function toggle(item: string): void {
    const save = { count: countOf(item) + 1 };
    saves.set(item, save);
    overruled.delete(item);
    trigger("page");
    void send(item, save);
  }

  function setConnected(value: boolean): void {
    isConnected = value;
    trigger("page");
  }

  function noteOf(item: string): string {
    const save = saves.get(item);
    if (save) return save.failure ? "Not confirmed" : "Saving…";
    return overruled.has(item) ? "Changed elsewhere" : "";
  }

  const view = derive(function describePage() {
    watch("page");
    const saveFailure = [...saves.values()].find((save) => save.failure)?.failure;
    const staleness = readFailure || (isConnected ? "" : "The connection is lost.");
    return {
      rows: ITEMS.map((item) => ({ isTicked: isTicked(countOf(item)), note: noteOf(item) })),
      isLoaded: toggles !== undefined,
      isSaving: saves.size > 0,
      saveProblem: saveFailure ? `A change may not be saved. ${saveFailure} Trying again…` : "",
      readProblem: staleness && `This list may be out of date. ${staleness} Trying again…`,
    };
  });

  on("checklist", read, { immediate: true });
  return { view, toggle, setConnected };
});
