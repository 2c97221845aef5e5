// Beside TanStack Query. Leave the server's data to the query library, and connect the two in both
// directions. Here a flag invalidates a query, and the query's result feeds a store. Pass the
// user's `QueryClient` in the session's `data`, as in `getSession().data.queries = client`, before
// the store's first use.
//
// `todos` belongs to the query's cache, so copy it before you edit it. The subscription starts a
// request, so use this store only in the browser.
import { QueryObserver, type QueryClient } from "@tanstack/query-core";
import { defineStore } from "gargoyle-flags";

type Todo = { title: string; isDone: boolean };

async function fetchTodos(): Promise<Todo[]> {
  const response = await fetch("/todos");
  if (!response.ok) throw new Error(`The server answered ${response.status}`);
  return response.json();
}

export const todosStore = defineStore("todos", (session) => {
  const { derive, on, onDispose, trigger, watch } = session.init("todos", "todo saved");
  const client = session.data.queries as QueryClient;
  const query = new QueryObserver(client, { queryKey: ["todos"], queryFn: fetchTodos });

  // A flag invalidates the query. Any module, or a bridge, can fire it.
  on("todo saved", () => client.invalidateQueries({ queryKey: ["todos"] }));

  // The query's result feeds the store. The cache may have one already.
  let todos = query.getCurrentResult().data ?? [];
  const unsubscribe = query.subscribe(({ data = [] }) => {
    if (data === todos) return;
    todos = data;
    trigger("todos");
  });
  onDispose(unsubscribe);

  return {
    openCount: derive(function countOpen() {
      watch("todos");
      return todos.filter((todo) => !todo.isDone).length;
    }),
  };
});
