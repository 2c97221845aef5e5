// @vitest-environment happy-dom
import { QueryClient, QueryObserver } from "@tanstack/query-core";
import { expect, onTestFinished, test, vi } from "vitest";
import { whenIdle } from "gargoyle-flags";
import { diagnose } from "gargoyle-flags/debug";
import { settled, testSession } from "gargoyle-flags/testing";
import { extract, extractWithoutTriggers } from "../../docs/blocks";
import { thrownBy } from "../../thrown";

const folder = extract("docs/refresh.md", "docs/recipes.md");
const broken = extractWithoutTriggers("docs/recipes.md");

test("whenIdle waits for the refetch of an invalidated query", async () => {
  const { invalidateUsers } = await import(/* @vite-ignore */ `${folder}/queries.ts`);
  using session = testSession().init("users");
  const client = new QueryClient();
  let version = 0;
  const queryFn = () => new Promise((resolve) => setTimeout(resolve, 20, version));
  const query = new QueryObserver(client, { queryKey: ["users"], queryFn });
  onTestFinished(query.subscribe(() => {}));
  await query.refetch();
  invalidateUsers(session, client);

  version++;
  session.trigger("users");
  await whenIdle(session, "users");
  expect(client.getQueryData(["users"])).toBe(1);
});

test.each([
  ["as it is", folder, [1, 2]],
  ["without its trigger", broken, [0]],
])("a flag invalidates a query, whose result feeds a store (%s)", async (_, home, expected) => {
  using session = testSession();
  const diagnosis = diagnose({ write() {} });
  onTestFinished(diagnosis.stop);
  const shown = [];
  const onServer = [{ isDone: false }, { isDone: true }];
  vi.stubGlobal("fetch", async () => Response.json(onServer));
  onTestFinished(vi.unstubAllGlobals);
  const queries = (session.data.queries = new QueryClient());
  const { openCount } = (await import(/* @vite-ignore */ `${home}/todos.ts`)).todosStore();
  session.observe(() => void shown.push(openCount()));
  await vi.waitFor(() => expect(queries.isFetching()).toBe(0));
  onServer.push({ isDone: false });
  session.trigger("todo saved");
  await settled(session);
  expect(shown.slice(-2)).toEqual(expected);
  if (home === broken) expect(thrownBy(diagnosis.check).code).toBe("MISSED_TRIGGER");
  else diagnosis.check();
  session.dispose();
  expect(queries.getQueryCache().getAll()[0].getObserversCount()).toBe(0);
});
