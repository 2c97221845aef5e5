// Search as you type. Requests wait for a pause in typing, a view shows progress and failure, and a
// superseded reply shows nothing. Each concern has its own flag, so the results never start a
// search.
import { debounce, defineStore, latest } from "gargoyle-flags";

export const searchStore = defineStore("search", (session) => {
  const { on, trigger } = session.init("query", "results");
  const results = { names: [] as string[], loading: false, error: undefined as unknown };
  let query = "";

  async function load(signal: AbortSignal) {
    function show(changes: Partial<typeof results>) {
      if (signal.aborted) return;
      Object.assign(results, changes);
      trigger("results");
    }
    show({ loading: true, error: undefined });
    try {
      const response = await fetch(`/users?${new URLSearchParams({ query })}`, { signal });
      if (!response.ok) throw new Error(`The server answered ${response.status}`);
      show({ loading: false, names: await response.json() });
    } catch (error) {
      show({ loading: false, error });
    }
  }
  on("query", debounce(300, latest(load)));

  function search(text: string) {
    query = text;
    trigger("query");
  }
  return { results, search };
});
