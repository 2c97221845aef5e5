// @vitest-environment happy-dom
import { readFileSync, writeFileSync } from "node:fs";
import mitt from "mitt";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { createSession, defineStore, observe, on, trigger, watch } from "gargoyle-flags";
import { diagnose } from "gargoyle-flags/debug";
import { settled, testSession } from "gargoyle-flags/testing";
import { thrownBy } from "../thrown";
import { extract, extractWithoutTriggers } from "./blocks";

const folder = extract("docs/recipes.md");
const broken = extractWithoutTriggers("docs/recipes.md");
const recipe = (name) => import(/* @vite-ignore */ `${folder}/${name}.ts`);

let session, shown, diagnosis;
const show = (text) => void shown.push(text);
/** Does something, flushes, and returns all that has been shown since the last call. */
const after = (action?) => (action?.(), session.flush(), shown.splice(0));

beforeEach(() => {
  session = testSession();
  shown = [];
  diagnosis = diagnose({ ignore: ["run"], write() {} });
});
afterEach(() => {
  diagnosis.check();
  diagnosis.stop();
  session.dispose();
  vi.useRealTimers();
});

// This block is a test itself.
await import(/* @vite-ignore */ `${extract("docs/testing.md")}/cascade.test.ts`);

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

test("managed modules read the data and each other", async () => {
  const filter = (await recipe("manager")).startHost(session, [1, 2, 6], show);
  expect(after()).toEqual(["3 rows, sum 9", "mean 3"]);
  expect(after(() => filter(2))).toEqual(["2 rows, sum 8", "mean 4"]);
});

test("each id has its own entry, which ends alone, and another store uses those of its own session", async () => {
  const { chatsStore } = await recipe("chats");
  const getChat = chatsStore();
  session.observe(() => show(getChat("a").text()));
  const [first, other] = [getChat("a"), getChat("b")];
  expect([after(() => first.add("hi")), after(() => other.add("ho"))]).toEqual([["", "hi"], []]);
  other.close();
  expect([getChat("a") === first, getChat("b").text()]).toEqual([true, ""]);

  const provided = createSession();
  (await recipe("support")).supportStore(provided).ask("why");
  expect([chatsStore(provided), getChat].map((get) => get("support").text())).toEqual(["why", ""]);
});

test.each([
  ["manager", ({ startHost }) => startHost(session, [1, 2], show)(2)],
  [
    "chats",
    ({ chatsStore }) => [session.observe(chatsStore()("a").text), chatsStore()("a").add("hi")],
  ],
])("the diagnosis speaks when the trigger is taken out of %s", async (name, use) => {
  use(await import(/* @vite-ignore */ `${broken}/${name}.ts`));
  expect(thrownBy(diagnosis.check).code).toBe("MISSED_TRIGGER");
  diagnosis.stop();
});

test("a result on demand is a problem only if its flag is not ignored", async () => {
  let input = 1;
  const { trigger, mountView } = (await recipe("on-demand")).createModel(session, () => input);
  mountView(show);
  after(() => trigger("run"));
  input++;
  const strict = diagnose({ write() {} });
  onTestFinished(strict.stop);
  expect(thrownBy(strict.check).flag).toBe("model-run");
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

test("two inputs loop, until they trigger only on a change", async () => {
  const { link } = await recipe("date-and-year");
  const unguarded = readFileSync(`${folder}/date-and-year.ts`, "utf8").replace(/if \(form.*/, "");
  writeFileSync(`${folder}/looping.ts`, unguarded);
  const { link: linkInALoop } = await recipe("looping");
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

test("a sign-out from a listener shows the next user, with fresh stores, each time", async () => {
  const { signOut } = await recipe("restart");
  const users = ["ada", "grace", "alan"];
  const userStore = defineStore("user", (own) => (own.init("expired"), { name: users.shift() }));
  function start() {
    const { name } = userStore();
    on("expired", () => signOut(start));
    observe(() => show(watch("expired") ? "expired" : name));
  }
  onTestFinished(() => signOut(() => {}));
  start();
  for (const expected of ["grace", "alan"]) {
    trigger("expired");
    await vi.waitFor(() => expect(shown.at(-1)).toBe(expected));
  }
  expect(shown).toEqual(["ada", "grace", "alan"]);
});

test("of a module evaluated three times, only the last copy listens", async () => {
  const copies = [];
  for (const copy of [1, 2, 3]) {
    copies.push(await import(/* @vite-ignore */ `${folder}/reloaded.ts?copy=${copy}`));
  }
  after(() => session.trigger("draft"));
  expect(copies.map(({ saved }) => saved.length)).toEqual([0, 0, 1]);
});

test("a search waits for a pause, shows its progress and its failure, and drops an old reply", async () => {
  const { results, search } = (await recipe("search")).searchStore();
  const answers = new Map();
  vi.stubGlobal(
    "fetch",
    (url) => new Promise((resolve) => answers.set(url.split("=")[1], resolve)),
  );
  onTestFinished(vi.unstubAllGlobals);
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  session.on("results", () =>
    show(`${results.loading} ${results.names} ${results.error?.message}`),
  );
  const type = (text, pause) => [
    search(text),
    session.flush(),
    vi.advanceTimersByTime(pause),
    session.flush(),
  ];
  type("o", 100);
  type("old", 300);
  type("new", 300);
  expect([[...answers.keys()], after()]).toEqual([
    ["old", "new"],
    Array(2).fill("true  undefined"),
  ]);
  answers.get("new")(Response.json(["new"]));
  answers.get("old")(Response.json(["old"]));
  await settled(session);
  expect(after()).toEqual(["false new undefined"]);
  type("bad", 300);
  answers.get("bad")(new Response("", { status: 500 }));
  await settled(session);
  expect(after().at(-1)).toBe("false new The server answered 500");
});
