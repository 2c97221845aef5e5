import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { createSession } from "gargoyle-flags";
import { inspect } from "gargoyle-flags/debug";
import { HOSTILE_NAMES } from "../../hostile-names";
import { useBrowser } from "./browser";

const MERMAID = createRequire(import.meta.url).resolve("mermaid/dist/mermaid.min.js");
const open = useBrowser();

test("Mermaid draws every name as the text that it is", async () => {
  const graph = inspect(createSession().init(HOSTILE_NAMES)).graph();
  const page = await open("about:blank");
  await page.addScriptTag({ path: MERMAID });
  await page.evaluate(async (text) => {
    document.body.innerHTML = (await globalThis.mermaid.render("graph", text)).svg;
  }, graph);
  const shown = HOSTILE_NAMES.map((name) => name.replace("\n", "\\n"));
  expect(await page.locator(".node .nodeLabel").allTextContents()).toEqual(shown);
  expect(await page.locator(".node :is(b, img, strong, em, i, li)").count()).toBe(0);
});
