/* global heard, mountDevtools, paints, scene, seen, session, stopPanel */
// What depends most on the browser, once more in Firefox.
import { readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { blocksOf, extract } from "../../docs/blocks";
import { useVite } from "./browser";
import { useFirefox } from "./firefox";

const open = useFirefox();
const serve = (folder) => useVite(relative(".", folder), { watch: null });
const poll = (read) => expect.poll(read, { timeout: 20_000 });
const inPanel = (selector) => `gargoyle-devtools >>> ${selector}`;
const click = (page, selector) => page.locator(selector).click();
const textsOf = (page, selector) =>
  poll(() => page.$$eval(selector, (all) => all.map((each) => each.textContent)));

describe("in Firefox, the guide's page", () => {
  const [right, wrong] = [extract("docs/guide.md"), extract("docs/guide.md")];
  const file = join(wrong, "orders.mjs");
  writeFileSync(file, readFileSync(file, "utf8").replace('trigger("orders");', ""));
  const [rightUrl, wrongUrl] = [serve(right), serve(wrong)];

  async function addOrder(url) {
    const page = await open(url);
    await textsOf(page, inPanel(".corner")).toEqual(["Flags 0"]);
    await click(page, "body > button");
    return page;
  }

  test("the summary follows the button, and the timeline names the cause", async () => {
    const page = await addOrder(rightUrl());
    await textsOf(page, "#summary").toEqual([expect.stringContaining("3 orders, €75")]);
    await click(page, inPanel(".corner"));
    await click(page, inPanel("#tab1"));
    await textsOf(page, inPanel(".timeline small")).toContainEqual(
      expect.stringMatching(/^by add/),
    );
  });

  test("a forgotten trigger gets the guide's report", async () => {
    const page = await addOrder(wrongUrl());
    await textsOf(page, inPanel(".corner")).toEqual(["Flags 1"]);
    await click(page, inPanel(".corner"));
    const report = blocksOf("docs/guide.md").find(({ language }) => language === "text").code;
    await textsOf(page, inPanel(".problems p")).toEqual([report.trim()]);
  });
});

describe("in Firefox, the panel", () => {
  const url = useVite("tests/integration/browser/panel");

  test("keys search, select, fire and close, and none reaches the page", async () => {
    const page = await open(url());
    await click(page, inPanel(".corner"));
    await page.evaluate("listenToTyping()");
    await click(page, inPanel("input"));
    await page.keyboard.type("sorted");
    await textsOf(page, inPanel(".row .name")).toEqual(["table-sorted"]);
    for (const key of ["ArrowDown", "Tab", "Enter"] as const) await page.keyboard.press(key);
    await textsOf(page, inPanel(".row .count")).toEqual(["1"]);
    await page.keyboard.press("Escape");
    await textsOf(page, inPanel(".row .name")).toEqual(["filter", "rows", "table-sorted"]);
    await page.keyboard.press("Escape");
    await page.waitForSelector(inPanel(".corner"), { visible: true });
    expect(await page.evaluate(() => heard)).toEqual([]);
  });

  test.each([false, true])(
    "a field in a focus trap gets its blur, and the search box the keys (in a shadow root: %s)",
    async (isInShadow) => {
      const page = await open(url());
      await click(page, inPanel(".corner"));
      await page.evaluate(`mountTrappedField(${isInShadow})`);
      await page.keyboard.type("7");
      await click(page, inPanel("input"));
      await page.keyboard.type("sorted");
      await textsOf(page, inPanel(".row .name")).toEqual(["table-sorted"]);
      expect(await page.evaluate(() => heard)).toEqual(["saved 7"]);
    },
  );

  test("the list shows new flags after a tap has opened the panel over that spot", async () => {
    const page = await open(url());
    await click(page, inPanel(".corner"));
    const { x, y } = await (await page.waitForSelector(inPanel(".row .name"))).boundingBox();
    await page.evaluate(() => {
      stopPanel();
      addEventListener("click", () => mountDevtools(session, { open: true }), { once: true });
    });
    await page.touchscreen.tap(x + 5, y + 5);
    await page.waitForSelector(inPanel(".row:hover"));
    await page.evaluate(() => void session.init("added"));
    await textsOf(page, inPanel(".row .name")).toContain("added");
  });

  test("the grip follows a drag", async () => {
    const page = await open(url());
    await click(page, inPanel(".corner"));
    await page.hover(inPanel(".grip"));
    await page.mouse.down();
    await page.mouse.move(300, 100, { steps: 3 });
    await page.mouse.up();
    expect((await (await page.$(inPanel(".frame"))).boundingBox()).y).toBe(100);
  });
});

describe("in Firefox, the canvas recipe", () => {
  const folder = extract("docs/recipes.md");
  writeFileSync(
    join(folder, "index.html"),
    `<!doctype html><meta charset="utf-8" /><link rel="icon" href="data:," />
    <body style="margin: 0"><canvas></canvas><script type="module">
      import { mountCanvas, sceneStore } from "./canvas.ts";
      const canvas = document.querySelector("canvas");
      const context = canvas.getContext("2d");
      const clear = context.clearRect.bind(context);
      Object.assign(globalThis, { paints: 0, scene: sceneStore() });
      context.clearRect = (...area) => [paints++, clear(...area)];
      globalThis.isInked = (x, y) => context.getImageData(x, y, 1, 1).data[3] > 0;
      mountCanvas(canvas);
    </script>`,
  );
  const url = serve(folder);

  test("a double click adds a shape, and ten pans move it in one paint", async () => {
    const page = await open(url());
    await page.mouse.click(20, 20, { count: 2 });
    await poll(() => page.evaluate("isInked(25, 25)")).toBe(true);
    const before = await page.evaluate(async () => {
      for (let time = 0; time < 10; time++) await scene.pan(5, 4);
      return paints;
    });
    await poll(() => page.evaluate("[isInked(25, 25), isInked(75, 65), paints]")).toEqual([
      false,
      true,
      before + 1,
    ]);
  });
});

describe("in Firefox, React", () => {
  const url = useVite("tests/integration/browser/pages");

  test.each(["listed", "snapshot", "trigger-first", "derived", "grouped"])(
    "a %s controlled input keeps its caret",
    async (form) => {
      const page = await open(url());
      const input = await page.waitForSelector(`input#${form}`);
      await input.focus();
      await input.evaluate((element) => element.setSelectionRange(2, 2));
      await page.keyboard.type("XYZ");
      const state = await input.evaluate((element) => [element.value, element.selectionStart]);
      expect(state).toEqual(["abXYZcd", 5]);
    },
  );
});

describe("in Firefox, a bridge", () => {
  const url = useVite("tests/integration/browser/tabs");

  test("one trigger refreshes two tabs once each, with no echo", async () => {
    const tabs = [await open(url()), await open(url())];
    await tabs[0].evaluate(() => session.trigger("rows"));
    // Messages keep their order, so once each tab's fence has come, so has any echo before it.
    for (const [at, writer] of tabs.entries()) {
      await writer.evaluate(() => session.trigger("fence"));
      for (const tab of tabs)
        await poll(() => tab.evaluate(() => session.watch("fence"))).toBe(at + 1);
    }
    for (const tab of tabs) expect(await tab.evaluate(() => seen.refreshes)).toBe(1);
  });
});
