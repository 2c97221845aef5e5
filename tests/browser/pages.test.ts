import { expect, test } from "vitest";
import manifest from "../../package.json";
import { useBrowser, useVite } from "./browser";

const url = useVite("tests/browser/pages");
const open = useBrowser();

test.each(["listed", "function-first", "snapshot", "trigger-first", "derived", "grouped"])(
  "a %s controlled input keeps its caret and IME text",
  async (form) => {
    const page = await open(url());
    const input = page.locator(`#${form}`);
    await input.focus();
    await input.evaluate((element) => element.setSelectionRange(2, 2));
    await page.keyboard.type("XYZ");
    const devtools = await page.context().newCDPSession(page);
    for (const text of ["k", "か", "かn", "かな"]) {
      await devtools.send("Input.imeSetComposition", {
        text,
        selectionStart: text.length,
        selectionEnd: text.length,
      });
    }
    await devtools.send("Input.insertText", { text: "仮名" });
    const state = await input.evaluate((element) => [element.value, element.selectionStart]);
    expect(state).toEqual(["abXYZ仮名cd", 7]);
  },
);

test("a page with no bundler imports the one file", async () => {
  expect(manifest.jsdelivr).toBe(manifest.unpkg);
  const page = await open("about:blank");
  // Every request is answered here, so the file can import nothing else.
  await page.route("**/*", (route) => {
    if (route.request().url().endsWith("/flags.js")) return route.fulfill({ path: manifest.unpkg });
    const script = `import { init, observe, trigger, watch } from "./flags.js";
      init("rows");
      observe(() => void (document.title = "count " + watch("rows")));
      trigger("rows");`;
    return route.fulfill({
      contentType: "text/html",
      body: `<script type="module">${script}</script>`,
    });
  });
  await page.goto(url());
  await expect.poll(() => page.title()).toBe("count 1");
});
