/* global diagnosis, draft, scene, scope, paints */
// The recipes for a canvas and for autosave.
import { readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { extract } from "../docs/blocks";
import { listen } from "../helpers";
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
    expect(await page.locator(".latest code").allTextContents()).toEqual(["paint", "drawList"]);
    expect(await page.evaluate(() => paints.length)).toBe(2);
  });

  test.each(['trigger("shapes");', 'trigger("camera");', 'watch("shapes");', 'watch("camera");'])(
    "without %s it is reported",
    async (statement) => {
      const page = await addAndDrag(statement);
      await expect
        .poll(() => problemsOf(page), { timeout: 20_000 })
        .toEqual([expect.stringContaining("drawList behind the observer paint is stale")]);
    },
  );
});

describe("autosave", () => {
  /** `answer` gets the number of a request, and resolves to its status. */
  async function start(answer: (number) => Promise<number> = async () => 200, without?) {
    const server = { saved: [], requests: 0, open: 0, mostOpen: 0 };
    const { host } = await listen(async (request, response) => {
      response.setHeader("access-control-allow-origin", "*");
      response.setHeader("access-control-allow-methods", "PUT");
      if (request.method !== "PUT") return response.end();
      server.mostOpen = Math.max(server.mostOpen, ++server.open);
      const [body, status] = await Promise.all([text(request), answer(++server.requests)]);
      if (status === 200) server.saved.push(body);
      server.open--;
      response.writeHead(status).end();
    });
    const body = `<input /><output></output><script type="module">IMPORTS
      globalThis.scope = getSession().scope();
      globalThis.draft = recipe.createDraft(scope, "http://" + location.hash.slice(1));
      document.querySelector("input").oninput = (event) => draft.edit(event.target.value);
      scope.observe(() => void (document.querySelector("output").value = draft.status()));
      scope.observe(() => void (document.title = draft.text()));
    </script>`;
    const page = await open(`${writePage("draft.ts", body, without)}#${host}`, undefined, /503/);
    await page.getByText("Saved").waitFor();
    await page.locator("input").click();
    const savedAre = (texts) => expect.poll(() => server.saved, { timeout: 10_000 }).toEqual(texts);
    const type = (keys) => page.keyboard.type(keys);
    const requestIsOpen = () => expect.poll(() => server.open, { timeout: 10_000 }).toBe(1);
    return { page, server, savedAre, type, requestIsOpen };
  }
  const slowAtFirst = (number) => sleep(number === 1 ? 1200 : 0, 200);

  test("an edit during a slow save waits for it, and the newest is last", async () => {
    const { page, server, savedAre, type, requestIsOpen } = await start(slowAtFirst);
    await type("milk");
    await requestIsOpen();
    await type(", tea");
    await savedAre(["milk", "milk, tea"]);
    await page.getByText("Saved").waitFor();
    await page.waitForTimeout(700);
    expect([server.mostOpen, server.requests, await problemsOf(page)]).toEqual([1, 2, []]);
  });

  test.each([
    ["reload", (page) => page.reload()],
    ["close", (page) => page.close({ runBeforeUnload: true })],
    ["dispose", (page) => page.evaluate(() => scope.dispose())],
  ])("an edit just before a %s is saved", async (_, leave) => {
    const { page, savedAre, type } = await start();
    await type("milk");
    await leave(page);
    await savedAre(["milk"]);
  });

  test("so is one during a slow save, just before a dispose", async () => {
    const { page, savedAre, type, requestIsOpen } = await start(slowAtFirst);
    await type("milk");
    await requestIsOpen();
    await page.evaluate(() => [draft.edit("tea"), scope.dispose()]);
    await savedAre(["milk", "tea"]);
  });

  test("a failed save is shown and tried again, and the browser asks before it leaves", async () => {
    const { page, savedAre, type } = await start(async (number) => (number === 1 ? 503 : 200));
    await type("milk");
    await page.getByText("Not saved").waitFor();
    await type("!");
    const asked = page.waitForEvent("dialog");
    await page.close({ runBeforeUnload: true });
    await (await asked).dismiss();
    await savedAre(["milk!"]);
    await page.getByText("Saved", { exact: true }).waitFor();
    expect(await problemsOf(page)).toEqual([]);
  });

  test.each(['trigger("edited");', 'trigger("answered");'])(
    "without %s it is reported",
    async (statement) => {
      const { page, type } = await start(undefined, statement);
      await type("milk");
      await expect
        .poll(() => problemsOf(page), { timeout: 10_000 })
        .toEqual([expect.stringContaining("is stale")]);
    },
  );
});
