/* global diagnosis, draft, scene, signOut, paints */
// The recipes for a canvas and for saving.
import { readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { extract } from "../../docs/blocks";
import { useBrowser, useVite } from "./browser";

const open = useBrowser();
const folder = extract("docs/recipes.md");
// Vite would reload a page that has just been written, in the middle of its test.
const url = useVite(relative(".", folder), { watch: null });
let pageCount = 0;

/** Writes a page that has a recipe as `recipe`, less one of its statements, and returns its address. */
function writePage(file, body, without = "") {
  // A new name each time, as Vite keeps what it has served.
  const name = `${++pageCount}-${file}`;
  const code = readFileSync(join(folder, file), "utf8");
  expect(code).toContain(without);
  writeFileSync(join(folder, name), code.replace(without, ""));
  const script = `import { getSession, observe } from "gargoyle-flags";
    import { diagnose } from "gargoyle-flags/debug";
    import * as recipe from "./${name}";
    globalThis.diagnosis = diagnose({ every: 100, write() {} });`;
  const html = `<meta charset="utf-8" /><link rel="icon" href="data:," />${body.replace("IMPORTS", script)}`;
  writeFileSync(join(folder, `${name}.html`), html);
  return `${url()}${name}.html`;
}

const problemsOf = (page) => page.evaluate(() => diagnosis.problems.map(({ message }) => message));

describe("the canvas", () => {
  const BODY = `<body style="margin: 0"><canvas></canvas><script type="module">IMPORTS
    const canvas = document.querySelector("canvas");
    const context = canvas.getContext("2d");
    const clear = context.clearRect.bind(context);
    globalThis.paints = [];
    context.clearRect = (...area) => [paints.push(document.timeline.currentTime), clear(...area)];
    globalThis.scene = recipe.sceneStore();
    for (let at = 0; at < 50_000; at++) scene.add(150 + (at % 250) * 20, Math.floor(at / 250) * 20);
    recipe.mountCanvas(canvas);
  </script>`;

  async function addAndDrag(without?) {
    const page = await open(writePage("canvas.ts", BODY, without));
    await page.waitForFunction("globalThis.paints?.length");
    await page.mouse.dblclick(20, 20);
    // A drag would refresh the list, and so hide the mistake.
    if (without?.includes("shapes")) return page;
    await page.mouse.down();
    await page.mouse.move(70, 60, { steps: 10 });
    await page.mouse.up();
    return page;
  }

  test("it paints a new shape where the camera has it, once in a frame, and is no problem", async () => {
    const page = await addAndDrag();
    const isInked = (x, y) =>
      page.evaluate(
        (at) =>
          document
            .querySelector("canvas")
            .getContext("2d")
            .getImageData(...at, 1, 1).data[3] > 0,
        [x, y],
      );
    await expect
      .poll(async () => [await isInked(25, 25), await isInked(75, 65)])
      .toEqual([false, true]);
    const frames = await page.evaluate(async () => {
      paints.length = 0;
      for (let time = 0; time < 10; time++) await scene.pan(1, 0);
      await new Promise((resolve) => setTimeout(resolve, 500));
      diagnosis.check();
      return paints;
    });
    expect([frames.length, await problemsOf(page)]).toEqual([1, []]);
  });

  test("the panel tells its paints from the runs that were held back", async () => {
    const withPanel = BODY.replace(
      "IMPORTS",
      'IMPORTS import { mountDevtools } from "gargoyle-flags/devtools"; mountDevtools({ open: true });',
    );
    const page = await open(writePage("canvas.ts", withPanel));
    await page.getByRole("tab", { name: "Timeline" }).click();
    await page.evaluate(async () => {
      for (let time = 0; time < 10; time++) await scene.pan(1, 0);
    });
    await page.getByText("held back 9 times, ran 1 time").waitFor();
    await page.locator(".timeline > li", { hasText: "camera" }).getByRole("button").click();
    expect(await page.locator(".latest code").allTextContents()).toEqual(["paint", "listVisible"]);
    expect(await page.evaluate(() => paints.length)).toBe(2);
  });

  test.each(['trigger("shapes");', 'trigger("camera");', 'watch("shapes");', 'watch("camera");'])(
    "without %s it is reported",
    async (statement) => {
      const page = await addAndDrag(statement);
      await expect
        .poll(() => problemsOf(page), { timeout: 20_000 })
        .toEqual([expect.stringContaining("listVisible behind the observer paint is stale")]);
    },
  );
});

describe("saving", () => {
  const BODY = `<input /><output></output><script type="module">IMPORTS
    getSession().data.userId = location.search;
    globalThis.draft = recipe.draftStore();
    globalThis.signOut = getSession().dispose;
    document.querySelector("input").oninput = (event) => draft.edit(event.target.value);
    observe(() => void (document.querySelector("output").value = "text: " + draft.text()));
  </script>`;
  const expectText = (page, text) =>
    page.getByText(`text: ${text}`.trim(), { exact: true }).waitFor();

  test.each([
    ["reload", (page) => page.evaluate(() => [draft.edit("milk"), location.reload()])],
    [
      "close",
      (page) =>
        page
          .locator("input")
          .fill("milk")
          .then(() => page.close()),
    ],
    ["sign-out", (page) => page.evaluate(() => [draft.edit("milk"), signOut()])],
  ])("an edit just before a %s is kept, and only for its user", async (_, editAndLeave) => {
    const address = writePage("saved-text.ts", BODY);
    const page = await open(`${address}?ada`);
    await expectText(page, "");
    await editAndLeave(page);
    const other = await open(`${address}?grace`);
    await other.waitForFunction(() => localStorage.length === 1);
    await expectText(other, "");
    const again = await open(`${address}?ada`);
    await expectText(again, "milk");
    await again.locator("input").fill("tea");
    await expectText(again, "tea");
    await again.evaluate(() => diagnosis.check());
  });

  test("without its trigger it is reported", async () => {
    const page = await open(writePage("saved-text.ts", BODY, 'trigger("draft");'));
    await expectText(page, "");
    await page.locator("input").fill("milk");
    await expect
      .poll(() => problemsOf(page), { timeout: 10_000 })
      .toEqual([expect.stringContaining("is stale")]);
  });
});
