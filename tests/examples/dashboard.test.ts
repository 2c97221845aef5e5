import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { diagnose } from "gargoyle-flags/debug";
import { record, settled, testSession } from "gargoyle-flags/testing";

const HOME = resolve("examples/dashboard");
const PARTS = ["city", "feed", "undo", "price", "minutes", "summary", "table"];

const sessions = [];
afterEach(() => {
  for (const session of sessions.splice(0)) session.dispose();
  vi.useRealTimers();
});

/** Starts the app in `folder` with no DOM. `shown` has what each part was last drawn with. */
async function start(folder = HOME, rows = 2000) {
  const files = [
    "app",
    ...["orders", "filter", "viewport", "feed", "detail"].map((name) => `stores/${name}`),
  ];
  const modules = await Promise.all(
    files.map((file) => import(/* @vite-ignore */ `${folder}/${file}.ts`)),
  );
  const app = Object.assign({}, ...modules);
  vi.useFakeTimers();
  const session = testSession({ data: { rows } });
  sessions.push(session);
  const shown = {};
  const drawerOf =
    (part) =>
    (...values) =>
      void (shown[part] = structuredClone(values));
  app.startDrawing(session, Object.fromEntries(PARTS.map((part) => [part, drawerOf(part)])));
  function openDetail(row) {
    const panel = app.createDetail(session, row);
    panel.scope.observe(() => drawerOf(`detail ${row}`)(panel.detail()), { name: "detail" });
    panel.scope.observe(() => drawerOf(`refusal ${row}`)(panel.refusal()), { name: "refusal" });
    return panel;
  }
  const stores = {
    ...app.ordersStore(),
    ...app.filterStore(),
    ...app.viewportStore(),
    ...app.feedStore(),
  };
  const setPrice = (row, price) => stores.edit(row, { price, minutes: stores.read().minutes[row] });
  return { ...stores, session, shown, openDetail, setPrice };
}

async function traceOf({ session }, action) {
  const { trace, stop } = record(session);
  action();
  await settled(session);
  stop();
  return trace();
}
const runsOf = async (app, action) =>
  (await traceOf(app, action)).match(/(?<=run ).*/g)?.sort() ?? [];

describe("what a trigger refreshes", () => {
  test("a brush redraws both histograms, the summary and the table, and no panel", async () => {
    const app = await start();
    app.openDetail(3);
    const brush = () => app.setBrush("price", { from: 20, to: 40 });
    expect(await runsOf(app, brush)).toEqual(["minutes", "price", "summary", "table"]);
    expect(await traceOf(app, brush)).toBe("");
  });

  test("a scroll redraws only the table", async () => {
    const app = await start();
    expect(await traceOf(app, () => app.scrollTo(50))).toBe("trigger scroll\n  run table");
    expect(app.shown.table[0].rows[0].row).toBe(50);
  });

  test("an edit leaves the other histogram alone, unless the edited column is brushed", async () => {
    const app = await start();
    const edit = (price) => runsOf(app, () => app.setPrice(0, price));
    expect(await edit(1)).toEqual(["price", "summary", "table", "undo"]);
    await traceOf(app, () => app.setBrush("price", { from: 0, to: 2 }));
    expect(await edit(2)).toEqual(["minutes", "price", "summary", "table", "undo"]);
  });

  test.each(["", " ", "abc", "-1", "1.5", "1e1", "120", "0x10"])(
    "the entry %j is refused, and the good entry beside it is not saved",
    async (text) => {
      const app = await start();
      const { save } = app.openDetail(0);
      const before = { ...app.shown };
      expect(await runsOf(app, () => save({ price: "7", minutes: text }))).toEqual(["refusal"]);
      expect(app.shown).toEqual({ ...before, "refusal 0": [{ column: "minutes", text }] });
      expect([app.read().price[0], app.editCount()]).toEqual([before["detail 0"][0].price, 0]);
    },
  );

  test("one Save is one step of Undo, and a Save that changes nothing is none", async () => {
    const app = await start();
    const { save } = app.openDetail(0);
    const before = { ...app.shown };
    await traceOf(app, () => save({ price: "119", minutes: " 0 " }));
    const saved = { ...app.shown };
    expect(saved.table[0].rows[0]).toMatchObject({ price: 119, minutes: 0 });
    await traceOf(app, () => [
      save({ price: "5", minutes: "6" }),
      save({ price: "05", minutes: "6" }),
    ]);
    await traceOf(app, app.undo);
    expect(app.shown).toEqual(saved);
    await traceOf(app, () => [app.undo(), app.undo()]);
    expect(app.shown).toEqual(before);
  });

  test("each panel has a flag of its own, and ends alone", async () => {
    const app = await start();
    const [first, second] = [app.openDetail(1), app.openDetail(2)];
    expect(await traceOf(app, () => second.rankBy("minutes"))).toBe(
      "trigger s2-ranking\n  run detail",
    );
    first.scope.dispose();
    const runs = await runsOf(app, () => app.setPrice(1, 0));
    expect(runs.filter((name) => name === "detail")).toHaveLength(1);
  });

  test("the feed adds its orders four times a second, loses none, and stops when the table is full", async () => {
    const app = await start();
    const { triggers } = record(app.session);
    app.setLive(true);
    await vi.advanceTimersByTimeAsync(1000);
    app.setLive(false);
    await vi.advanceTimersByTimeAsync(250);
    const countOf = (flag) => triggers.filter((each) => each === flag).length;
    expect([countOf("arrival"), countOf("rows"), app.shown.summary[0].total]).toEqual([
      50, 5, 2400,
    ]);
    app.setLive(true);
    await vi.advanceTimersByTimeAsync(3000);
    expect([app.shown.feed[0], app.shown.summary[0].total]).toEqual([
      { isLive: false, isFull: true },
      3000,
    ]);
  });

  test("the figures are those of a plain filter", async () => {
    const app = await start();
    const [price, minutes] = [
      { from: 20, to: 90 },
      { from: 30, to: 50 },
    ];
    await traceOf(app, () => [
      app.setCity(1),
      app.setBrush("price", price),
      app.setBrush("minutes", minutes),
    ]);
    const table = app.read();
    const isIn = (value, { from, to }) => value >= from && value < to;
    const inCity = [...Array(2000).keys()].filter((row) => table.city[row] === 1);
    const inTime = inCity.filter((row) => isIn(table.minutes[row], minutes));
    const matches = inTime.filter((row) => isIn(table.price[row], price));
    const revenue = matches.reduce((sum, row) => sum + table.price[row], 0);
    expect(app.shown.summary[0]).toMatchObject({ count: matches.length, revenue });
    expect(app.shown.price[0].reduce((sum, count) => sum + count)).toBe(inTime.length);
    expect(app.shown.table[0].rows.map(({ row }) => row)).toEqual(matches.slice(0, 10));
  });
});

describe("with one trigger or watch taken out", () => {
  const CALL = /^ *(scope\.)?(trigger|watch)\(.*\);$/gm;
  const sourceOf = (file) => readFileSync(join(HOME, file), "utf8");
  const files = readdirSync(HOME, { recursive: true }).filter((file) => file.endsWith(".ts"));
  const calls = files.flatMap((file) => {
    const source = sourceOf(file);
    return [...source.matchAll(CALL)].map(({ 0: text, index }) => {
      const before = source.slice(0, index);
      const place = `${file}:${before.split("\n").length}`;
      return {
        file,
        place,
        call: text.trim(),
        without: before + source.slice(index + text.length),
      };
    });
  });

  const TOUR = [
    (app) => (app.panel = app.openDetail(0)),
    (app) => app.panel.save({ price: "119", minutes: "119" }),
    (app) => app.panel.save({ price: "120", minutes: "119" }),
    (app) => app.setPrice(1, 119),
    (app) => app.undo(),
    (app) => app.panel.rankBy("minutes"),
    (app) => app.scrollTo(20),
    (app) => app.setBrush("price", { from: 20, to: 40 }),
    (app) => app.setBrush("minutes", { from: 20, to: 40 }),
    (app) => app.setCity(2),
    (app) => app.setLive(true),
    () => vi.advanceTimersByTimeAsync(200),
    (app) => [app.setLive(false), vi.advanceTimersByTime(500)],
  ];

  /** Returns what is shown after each step, and the problems then. */
  async function takeTour(folder) {
    const app = await start(folder);
    const { check, problems, stop } = diagnose({ every: 1e9, write() {} });
    const states = [];
    for (const step of TOUR) {
      await step(app);
      await vi.advanceTimersByTimeAsync(0);
      // While the throttle has a run waiting, a check takes that for async work on its way to a trigger.
      for (let time = 0; time < 30 && problems.length === 0; time++) {
        try {
          check();
        } catch {
          // They are in the list.
        }
      }
      states.push({ shown: { ...app.shown }, codes: problems.map(({ code }) => code) });
    }
    stop();
    app.session.dispose();
    vi.useRealTimers();
    return states;
  }

  let intact;
  beforeAll(async () => void (intact = await takeTour(HOME)));

  test("the diagnosis is silent on the app as it is, and every call is among these cases", async () => {
    expect(intact.flatMap(({ codes }) => codes)).toEqual([]);
    expect(calls).toHaveLength(
      files
        .map(sourceOf)
        .join()
        .match(/\b(trigger|watch)\(/g).length,
    );
  });

  test.each(calls)(
    "the diagnosis reports what goes stale without $call at $place",
    async ({ file, call, without }) => {
      mkdirSync(".scratch", { recursive: true });
      const folder = mkdtempSync(resolve(".scratch/dashboard-"));
      onTestFinished(() => rmSync(folder, { recursive: true }));
      cpSync(HOME, folder, { recursive: true, filter: (path) => !/node_modules/.test(path) });
      writeFileSync(join(folder, file), without);
      const states = await takeTour(folder);
      const firstWrong = states.find(
        ({ shown }, at) => JSON.stringify(shown) !== JSON.stringify(intact[at].shown),
      );
      // That flag only starts work. Without it, the table gets no new orders, and so nothing is stale.
      const expected = call.includes("arrival") ? [] : ["MISSED_TRIGGER"];
      expect([...new Set(firstWrong.codes)]).toEqual(expected);
    },
  );
});
