/* global session, mountDevtools, spend, stopPanel */
// Where the time went: the timeline, and the costs of the Flags tab.
import { beforeEach, describe, expect, test } from "vitest";
import { useBrowser, useVite } from "./browser";

const url = useVite("tests/integration/browser/panel");
const open = useBrowser();
let page;

beforeEach(async () => {
  page = await open(url());
  await page.getByRole("button", { name: /Open the flags panel/ }).click();
  await showTab("Timeline");
  await page.getByRole("button", { name: "Clear" }).click();
  // The clock moves only when a test says that work takes time.
  await page.evaluate(() => {
    let now = performance.now();
    performance.now = () => now;
    globalThis.spend = (ms) => void (now += ms);
    session.init("a", "b");
  });
});

const showTab = (name) => page.getByRole("tab", { name }).click();
const poll = (read) => expect.poll(read, { timeout: 10_000 });
const textsOf = (selector) => poll(() => page.locator(selector).allTextContents());

/** The timeline as indented text, without its dates. */
const readTimeline = () =>
  page.locator(".timeline .step").evaluateAll((lines) =>
    lines.map((line) => {
      let indent = "";
      for (
        let list = line.closest("ul");
        !list.matches(".timeline");
        list = list.parentNode.closest("ul")
      )
        indent += "  ";
      const parts = [...line.children].filter((part) => part.localName !== "time");
      return (
        indent +
        parts
          .map((part) => part.textContent)
          .filter(Boolean)
          .join(" ")
      );
    }),
  );
const timeline = () => poll(readTimeline);

async function readCosts() {
  await showTab("Flags");
  await page.getByRole("button", { name: "Time" }).click();
  return (await page.locator(".row :is(.name, .cost)").allTextContents()).filter(Boolean);
}

test("the timeline tells a trigger's runs and computations with their times, and each run counts for one flag", async () => {
  await page.evaluate(`{
    const matches = session.derive(function matches() { session.watch(["a", "b"]); spend(6); });
    const summary = session.derive(function summary() { matches(); spend(3); });
    session.observe(function draw() { summary(); spend(1); return () => spend(0.5); });
    session.on("b", function save() { spend(20); session.trigger("filter"); });
    session.on("filter", function atOnce() { spend(4); }, { sync: true });
    (function añadir() { session.trigger("a", "b"); })();
  }`);
  await timeline().toEqual([
    "trigger b by añadir 24.0 ms",
    "  run save 24.0 ms",
    "    trigger filter 4.0 ms",
    "      run atOnce 4.0 ms",
    "      run recompute 0.0 ms",
    "        trigger rows 0.0 ms",
    "          run drawTable in table 0.0 ms",
    "          run drawTotal 0.0 ms",
    "            compute total 0.0 ms",
    "trigger a by añadir 10.5 ms",
    "  run draw 10.5 ms",
    "    compute summary 9.0 ms",
    "      compute matches 6.0 ms",
    "run draw 10.0 ms",
    "  compute summary 9.0 ms",
    "    compute matches 6.0 ms",
  ]);
  expect((await readCosts()).slice(0, 6)).toEqual([
    "b",
    "20.0 ms",
    "a",
    "10.5 ms",
    "filter",
    "4.0 ms",
  ]);
});

test("a real run stands under the trigger that led to it, and one that was held back says so", async () => {
  await page.evaluate(`{
    session.on(["a", "b"], debounce(30, function search() { spend(7); }));
    (function type() { for (const flag of ["a", "b"]) session.flush(session.trigger(flag)); })();
  }`);
  await timeline().toEqual([
    "trigger b by type 7.0 ms",
    "  run search 7.0 ms",
    "trigger a by type 0.0 ms",
    "  held back search 0.0 ms",
  ]);
});

test("repeats fold, count their real runs, and open to the latest and the slowest", async () => {
  await page.evaluate(`{
    const costs = [9, 2];
    session.on("a", throttle(30, function emptyInbox() { spend(costs.shift()); }));
    (function receive() { for (let time = 0; time < 8; time++) session.flush(session.trigger("a")); })();
  }`);
  const folded = [
    "trigger a by receive × 8 11.0 ms",
    "  emptyInbox held back 6 times, ran 2 times",
  ];
  await timeline().toEqual(folded);
  await page.getByRole("button", { name: "× 8" }).click();
  await timeline().toEqual([
    ...folded,
    "  latest 2.0 ms",
    "    run emptyInbox 2.0 ms",
    "  slowest 9.0 ms",
    "    run emptyInbox 9.0 ms",
  ]);
});

test("an animation that fires its own flag folds, and is no endless story", async () => {
  await page.evaluate(`{
    function glide() { spend(1); if (session.watch("a") < 40) session.trigger("a"); }
    session.on("a", debounce(1, glide));
    (function fling() { session.trigger("a"); })();
  }`);
  await timeline().toEqual([
    "trigger a by glide × 39 39.0 ms",
    "trigger a by fling 1.0 ms",
    "  run glide 1.0 ms",
  ]);
});

test("a slow run is shown behind any number of quick ones", async () => {
  await page.evaluate(`{
    for (let at = 0; at < 500; at++) session.on("a", function quick() {});
    session.on("a", function slow() { spend(40); });
    session.trigger("a");
  }`);
  await timeline().toContain("  run slow 40.0 ms");
});

test("a first computation in a React render stands by itself", async () => {
  await page.evaluate(`{
    const label = session.derive(function label() { spend(2); return session.watch("a"); });
    session.trigger("b");
    mountGroup("a", [label]);
  }`);
  await timeline().toEqual(["compute label 2.0 ms", "trigger b by eval 0.0 ms"]);
});

describe("a computation counts for the first trigger that made its value stale", () => {
  const clear = () => page.getByRole("button", { name: "Clear" }).click();
  const readTopCosts = async () => (await readCosts()).slice(0, 4).join(" ");

  beforeEach(() =>
    page.evaluate(`{
      globalThis.sorted = session.derive(function sorted() { spend(30); return session.watch(["a", "b"]); });
      globalThis.fire = function fire(...flags) { for (const flag of flags) session.flush(session.trigger(flag)); };
    }`),
  );

  test("a computation in a React render stands under its trigger", async () => {
    await page.evaluate(
      `mountReader(session.derive(function first() { spend(2); return sorted(); }))`,
    );
    await clear();
    await page.evaluate(`fire("a")`);
    await timeline().toEqual([
      "trigger a by fire 32.0 ms",
      expect.stringMatching(/^ {2}run useWatch .* 0.0 ms$/),
      "  compute first 32.0 ms",
      "    compute sorted 30.0 ms",
    ]);
    expect(await readTopCosts()).toMatch(/^a 32.0 ms/);
  });

  test.each([
    ["run", "sorted();"],
    ["clean-up", "return () => void sorted();"],
  ])("a computation is left out of the %s of another flag's watcher", async (_, read) => {
    await page.evaluate(`{
      session.init("c").on("c", function print() { spend(1); ${read} }, { immediate: true });
      session.observe(throttle(1e6, () => void sorted()));
    }`);
    await clear();
    await page.evaluate(`fire("a", "b", "c")`);
    await timeline().toEqual([
      "trigger c by fire 1.0 ms",
      "  run print 1.0 ms",
      "trigger b by fire 0.0 ms",
      "  held back anonymous 0.0 ms",
      "trigger a by fire 30.0 ms",
      "  held back anonymous 0.0 ms",
      "  compute sorted 30.0 ms",
    ]);
    expect(await readTopCosts()).toBe("a 30.0 ms c 1.0 ms");
  });

  test("each value of a chain counts for its own flag, and no time counts twice", async () => {
    await page.evaluate(`{
      session.init("c");
      const page = session.derive(function page() { session.watch("c"); spend(4); sorted(); });
      session.observe(function draw() { spend(1); page(); });
    }`);
    await clear();
    await page.evaluate(`(function edit() { session.trigger("c", "a"); })()`);
    await timeline().toEqual([
      "trigger a by edit 30.0 ms",
      "  compute sorted 30.0 ms",
      "trigger c by edit 5.0 ms",
      "  run draw 5.0 ms",
      "    compute page 4.0 ms",
    ]);
    await page.evaluate(`fire("b")`);
    await timeline().toContain("trigger b by fire 35.0 ms");
    expect((await readCosts()).slice(0, 6).join(" ")).toBe("b 35.0 ms a 30.0 ms c 5.0 ms");
  });

  test("a value that threw before it read a stale one still counts for the next trigger", async () => {
    await page.evaluate(`{
      const outer = session.derive(function outer() { spend(2); if (globalThis.isBroken) throw new Error(); sorted(); });
      globalThis.read = () => { try { outer(); } catch {} };
      session.observe(throttle(1e6, read));
      globalThis.isBroken = true;
    }`);
    await clear();
    await page.evaluate(`fire("a"), read(), fire("b"), read()`);
    await timeline().toContain("trigger b by fire 2.0 ms");
    expect(await readTopCosts()).toBe("a 2.0 ms b 2.0 ms");
  });

  test("a value that nothing followed counts with its reader", async () => {
    await page.evaluate(
      `session.init("c").on("c", function print() { sorted(); }, { immediate: true })`,
    );
    await clear();
    await page.evaluate(`fire("a", "c")`);
    await timeline().toEqual([
      "trigger c by fire 30.0 ms",
      "  run print 30.0 ms",
      "    compute sorted 30.0 ms",
      "trigger a by fire 0.0 ms",
    ]);
  });

  test("a value that stays stale does not keep alive the scope whose flag made it so", async () => {
    await page.evaluate(`{
      const scope = session.scope().init("own");
      const weak = (globalThis.weak = new WeakRef(scope));
      globalThis.value = session.derive(() => weak.deref().watch("own"));
    }`);
    await page.evaluate(`{
      const stop = session.observe(value);
      weak.deref().trigger("own");
      stop();
      weak.deref().dispose();
    }`);
    await poll(async () => {
      await page.requestGC();
      return page.evaluate("weak.deref() === undefined");
    }).toBe(true);
  });
});

test("Clear also resets the times of the Flags tab", async () => {
  await page.evaluate(`session.on("a", () => spend(8)), session.flush(session.trigger("a"))`);
  await page.getByRole("button", { name: "Clear" }).click();
  await page.evaluate(`session.flush(session.trigger("a"))`);
  expect((await readCosts()).slice(0, 2)).toEqual(["a", "8.0 ms"]);
});

test("the diagnosis's extra calls never appear, and cost no flag anything", async () => {
  await page.evaluate(`{
    stopPanel();
    mountDevtools({ open: true });
    globalThis.calls = 0;
    const slow = session.derive(function slow() { session.watch("a"); calls++; spend(0.1); });
    mountView(slow, session);
    // The diagnosis copies each view's data as the view is mounted, and calls toJSON for that.
    class Costly { toJSON() { spend(50); } }
    session.on("b", function mountRow() { spend(1); mountView("a", () => new Costly()); });
    session.trigger("b");
    setInterval(() => spend(5000), 100);
  }`);
  await page.waitForFunction("calls > 1");
  await showTab("Timeline");
  await timeline().toEqual(["trigger b by eval 1.0 ms", "  run mountRow 1.0 ms"]);
});

test("a rare trigger stays in reach under a feed of many flags, and the list holds still once scrolled", async () => {
  await page.evaluate(`{
    const flags = Array.from({ length: 400 }, (_, at) => "cell " + at);
    session.init(flags).trigger(flags, flags);
    session.on("a", session.derive(function rareValue() { session.watch("a"); }));
    session.flush(session.trigger("a"));
    let at = 0;
    setInterval(() => session.trigger(flags.slice(at, (at = (at + 20) % 420))), 10);
  }`);
  await page.waitForTimeout(1500);
  await page.locator(".timeline").hover();
  await page.mouse.wheel(0, 300);
  await page.getByText("Held still").waitFor();
  const held = await readTimeline();
  await page.waitForTimeout(500);
  expect((await readTimeline()).slice(0, held.length)).toEqual(held);

  await page.getByRole("searchbox").fill("RAREVALUE");
  await textsOf(".timeline > li > .step code").toEqual(["a"]);
  await page.keyboard.press("Escape");
  await textsOf(".timeline > li > .step code").toContainEqual(expect.stringContaining("cell"));
});

test("the Flags tab finds a flag by its watchers and derived values, and keeps its selection", async () => {
  await showTab("Flags");
  for (const [query, flags] of [
    ["drawtable", ["rows", "table-sorted"]],
    ["total", ["rows"]],
  ]) {
    await page.getByRole("searchbox").fill(query);
    await textsOf(".row .name").toEqual(flags);
  }
  await page.evaluate(() => {
    const inner = session.derive(function matches() {
      session.watch("a");
    });
    session.observe(
      session.derive(function summary() {
        inner();
      }),
      { name: "draw" },
    );
  });
  await page.getByRole("searchbox").fill("matches");
  await page.getByRole("button", { name: "a", exact: true }).click();
  await showTab("Problems");
  await showTab("Flags");
  await page.getByRole("button", { name: "Close" }).click();
  await page.getByRole("button", { name: /Open the flags panel/ }).click();
  await textsOf(".diagram :is(li, code)").toEqual(["nobody yet", "a", "draw via matches, summary"]);
});

test("two panels each time the app, and the last to stop takes the hook away", async () => {
  const hooks = await page.evaluate(() => {
    const context = globalThis[Symbol.for("gargoyle-flags")];
    const countHooks = () =>
      Object.values(context).filter((each) => typeof each === "function").length;
    const stop = mountDevtools(session);
    session.on("a", function draw() {
      spend(3);
    });
    session.flush(session.trigger("a"));
    globalThis.stopBoth = () => [stopPanel(), stop(), countHooks()][2];
    return countHooks();
  });
  await timeline().toContain("  run draw 3.0 ms");
  expect([hooks > 0, await page.evaluate("stopBoth()")]).toEqual([true, 0]);
});
