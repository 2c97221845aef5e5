// @vitest-environment happy-dom
import mitt from "mitt";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { diagnose } from "gargoyle-flags/debug";
import { settled, testSession } from "gargoyle-flags/testing";
import { extract } from "./blocks";

const folder = extract("docs/recipes.md");
const recipe = (name) => import(/* @vite-ignore */ `${folder}/${name}.ts`);

let session, shown, diagnosis;
const show = (text) => void shown.push(text);
/** Does something, flushes, and returns all that has been shown since the last call. */
const after = (action?) => (action?.(), session.flush(), shown.splice(0));

beforeEach(() => {
  session = testSession();
  shown = [];
  diagnosis = diagnose(session);
});
afterEach(() => {
  diagnosis.check();
  session.dispose();
  vi.useRealTimers();
});

// These two blocks are tests themselves.
await recipe("user.test");
await import(/* @vite-ignore */ `${extract("docs/testing.md")}/cascade.test.ts`);

test("a shared store refreshes a reader that was handed nothing", async () => {
  const { addToCart, mountBadge } = await recipe("store");
  mountBadge(show);
  expect(after(() => addToCart("iris"))).toEqual([0, 1]);
});

test("a class announces name and age but not weight, alone, and after being restored", async () => {
  const { Person, restore } = await recipe("person");
  const fields = { name: "a", age: 1, weight: 2 };
  const first = new Person(fields);
  const second = restore(JSON.stringify(first));
  expect({ ...second }).toEqual(fields);
  for (const person of [first, second]) session.on(person, () => show(person.name + person.age));
  const changes = [{ name: "b" }, { age: 2 }, { weight: 3 }];
  expect(changes.map((change) => after(() => first.update(change)))).toEqual([["b1"], ["b2"], []]);
  expect(after(() => second.update({ age: 9 }))).toEqual(["a9"]);
});

test("one concern never wakes the other", async () => {
  const settings = (await recipe("settings")).createSettings(session);
  for (const field of ["theme", "language"]) settings.onChange(field, show);
  expect(after(() => settings.set("theme", "dark"))).toEqual(["dark"]);
  expect(after(() => settings.set("language", "fr"))).toEqual(["fr"]);
});

test("copies of a module have their own flags and ids, and end alone", async () => {
  const { mountCounter } = await recipe("counter");
  const [left] = ["left", "right"].map((id) => mountCounter(session, id, document.body));
  mountCounter(left, "inner", document.body);
  const click = (id) => {
    after(() => document.getElementById(id).click());
    return [...document.body.children].map((button) => `${button.id} ${button.textContent}`);
  };
  expect(click("left-inner-button")).toEqual([
    "left-button 0",
    "right-button 0",
    "left-inner-button 1",
  ]);
  expect(left.watch("count")).toBe(0);
  left.dispose();
  expect(click("right-button")).toEqual(["right-button 1"]);
});

test("the parent changes the data that its table reports on", async () => {
  const press = (await recipe("lifted")).mountPage(session, { rows: ["a", "b"] }, show);
  expect(after(() => press("Enter", "b"))).toEqual(["a b", "a [b]"]);
  expect(after(() => press("Delete", "a"))).toEqual(["[b]"]);
});

test("managed modules read the data and each other, and switch tabs", async () => {
  const host = (await recipe("manager")).startHost([1, 2, 6], show);
  host.on("tab", () => show(`tab ${host.data.tab}`));
  const filter = (minimum) => {
    host.data.minimum = minimum;
    host.trigger("filter");
    return after(host.flush);
  };
  expect(after()).toEqual(["3 of 3, sum 9", "mean 3"]);
  expect(filter(2)).toEqual(["2 of 3, sum 8", "mean 4"]);
  expect(filter(7)).toEqual(["0 of 3, sum 0", "tab count"]);
});

test("a result is computed once for each run, never for a redraw, and may fail", async () => {
  const compute = vi.fn(() => Math.PI);
  const { style, trigger, mountView } = (await recipe("on-demand")).createModel(session, compute);
  expect(after(() => [show, show].map(mountView))).toEqual(["Press Run", "Press Run"]);
  expect(after(() => trigger("run"))).toEqual(["3.1", "3.1"]);
  style.digits = 2;
  expect(after(() => trigger("style"))).toEqual(["3.14", "3.14"]);
  expect(compute).toHaveBeenCalledOnce();
  compute.mockImplementation(() => {
    throw "no data";
  });
  expect(after(() => trigger("run"))).toEqual(["Failed: no data", "Failed: no data"]);
  expect(compute).toHaveBeenCalledTimes(2);
});

test("a slow old reply never wins, and polling ends with its scope", async () => {
  const { mountSearch } = await recipe("search");
  vi.useFakeTimers();
  const find = vi.fn(
    (query) => new Promise((resolve) => setTimeout(resolve, query === "slow" ? 5000 : 10, [query])),
  );
  const { scope, state } = mountSearch(session, find);
  scope.on("results", () => show(state.results[0]));
  for (const [query, pause] of [
    ["s", 100],
    ["slow", 400],
    ["fast", 10_000],
  ]) {
    state.query = query;
    scope.trigger("query");
    await vi.advanceTimersByTimeAsync(pause);
  }
  expect([find.mock.calls.map(([query]) => query), after()]).toEqual([["slow", "fast"], ["fast"]]);
  await vi.advanceTimersByTimeAsync(60_000);
  expect(after(scope.dispose)).toEqual(["fast"]);
  expect(vi.getTimerCount()).toBe(0);
});

test("two inputs loop, until they trigger only on a change", async () => {
  const { link, linkInALoop } = await recipe("date-and-year");
  const form = { date: "2020-05-01", year: "2020" };
  const looping = session.init("date", "year");
  const fixed = session.scope().init("date", "year");
  linkInALoop(looping, form);
  expect(() => after(() => looping.trigger("date"))).toThrow(
    "Loop: date → year → date. Trigger only on a change",
  );
  link(fixed, form);
  form.year = "1999";
  after(() => fixed.trigger("year"));
  expect(form.date).toBe("1999-05-01");
  form.date = "2005-01-02";
  after(() => fixed.trigger("date"));
  expect(form.year).toBe("2005");
});

test("a mitt bus drives a flag beside its old handlers, until stopped", async () => {
  const bus = mitt();
  bus.on("loaded", () => show("old handler"));
  const { store, stop } = (await recipe("from-bus")).followBus(session, bus);
  session.on("rows", () => show(store.rows.join()));
  expect(after(() => bus.emit("loaded", ["a"]))).toEqual(["old handler", "a"]);
  stop();
  expect(after(() => bus.emit("loaded", ["b"]))).toEqual(["old handler"]);
});

test("of a module evaluated three times, only the last copy listens", async () => {
  const copies = [];
  for (const copy of [1, 2, 3]) {
    copies.push(await import(/* @vite-ignore */ `${folder}/autosave.ts?copy=${copy}`));
  }
  after(() => session.trigger("draft"));
  expect(copies.map(({ saved }) => saved.length)).toEqual([0, 0, 1]);
});

test("a load shows its progress and its failure, and a superseded one shows nothing", async () => {
  const answers = [];
  vi.stubGlobal("fetch", () => new Promise((resolve) => answers.push(resolve)));
  onTestFinished(vi.unstubAllGlobals);
  const { state, reload } = (await recipe("load")).usersStore();
  session.on("users", () => show(`${state.loading} ${state.users} ${state.error?.message}`));
  expect([after(reload), after(reload)].flat()).toEqual(Array(2).fill("true  undefined"));
  answers[1](Response.json(["new"]));
  answers[0](Response.json(["old"]));
  await settled(session);
  expect(after()).toEqual(["false new undefined"]);
  after(reload);
  answers[2](new Response("", { status: 500 }));
  await settled(session);
  expect(after()).toEqual(["false new The server answered 500"]);
});
