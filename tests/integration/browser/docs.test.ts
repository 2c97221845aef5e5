/* global note */
import { readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { blocksOf, extract } from "../../docs/blocks";
import { listen } from "../../helpers";
import { useBrowser, useVite } from "./browser";

const open = useBrowser();
const serve = (folder) => useVite(relative(".", folder));

describe("the guide's page", () => {
  const folder = extract("docs/guide.md");
  const url = serve(folder);

  test("it follows its button, and gives the guide's report once the trigger is taken out", async () => {
    const page = await open(url());
    const add = () => page.getByRole("button", { name: "Add an order" }).click();
    await add();
    await page.getByText("3 orders, €75").waitFor();
    await page.waitForTimeout(2200);
    await page.getByRole("button", { name: "0 problems" }).waitFor();

    const file = join(folder, "orders.mjs");
    writeFileSync(file, readFileSync(file, "utf8").replace('trigger("orders");', ""));
    await page.getByText("2 orders, €30").waitFor();
    await add();
    await page.getByRole("button", { name: "1 problem" }).click();
    const report = blocksOf("docs/guide.md").find(({ language }) => language === "text").code;
    expect(await page.locator(".problems p").textContent()).toBe(report.trim());
    // The page has no view, so the card must speak of none.
    expect(await page.locator(".problems li").textContent()).not.toContain("view");
  });
});

describe("the recipes for a page", () => {
  const folder = extract("docs/recipes.md");
  writeFileSync(
    join(folder, "index.html"),
    `<link rel="icon" href="data:," /><script type="module">
      import * as flags from "gargoyle-flags";
      import { diagnose } from "gargoyle-flags/debug";
      import "./note-text.ts";
      import { noteStore } from "./shared-note.ts";
      Object.assign(globalThis, { flags, note: noteStore(), diagnosis: diagnose() });
    </script>`,
  );
  const url = serve(folder);

  test("a tab shows each of 200 writes of another", async () => {
    const tabs = [await open(url()), await open(url())];
    for (const tab of tabs)
      await tab.evaluate(`void document.body.append(document.createElement("note-text"))`);
    for (let time = 0; time < 200; time++) {
      const [writer, reader] = time % 2 ? tabs : tabs.toReversed();
      await writer.evaluate((text) => note.write(text), `note ${time}`);
      // Nothing else fires the flag, so a stale tab would stay stale.
      const isShown = (text) => document.querySelector("note-text").textContent === text;
      for (const tab of [reader, writer])
        await tab.waitForFunction(isShown, `note ${time}`, { polling: 2, timeout: 10_000 });
    }
    for (const tab of tabs) await tab.evaluate("diagnosis.check()");
  });

  test("an element outlives the run, and the scope, of the observer that appended it", async () => {
    const page = await open(url());
    const texts = await page.evaluate(`{
      const scope = flags.getSession().scope().init("list");
      const element = document.createElement("note-text");
      scope.observe(() => { if (scope.watch("list") === 0) document.body.append(element); });
      const steps = [() => scope.trigger("list"), scope.dispose, () => element.remove()];
      steps.map((step, at) => (step(), flags.flush(), note.write("note " + at), flags.flush(), element.textContent));
    }`);
    expect(texts).toEqual(["note 0", "note 1", "note 1"]);
  });
});

test("with no bundler, the import map loads the panel", async () => {
  const { code } = blocksOf("docs/debugging.md").find(({ file }) => file === "no-bundler.html");
  const { host } = await listen(({ url }, response) => {
    const isPage = url === "/";
    response.setHeader("content-type", isPage ? "text/html" : "text/javascript");
    const path = `.${url.replace("/node_modules/gargoyle-flags", "")}`;
    response.end(isPage ? `<link rel="icon" href="data:," />${code}` : readFileSync(path));
  });
  const page = await open(`http://${host}/`);
  await page.getByRole("button", { name: "0 problems" }).click();
  await page.evaluate(`import("gargoyle-flags").then(({ init }) => void init("rows"))`);
  await page.getByRole("button", { name: "Fire rows" }).waitFor();
});
