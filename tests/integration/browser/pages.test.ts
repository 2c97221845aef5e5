/* global data, guard, session, snapshot, trigger */
import { expect, test } from "vitest";
import manifest from "../../../package.json";
import { useBrowser, useVite } from "./browser";

const url = useVite("tests/integration/browser/pages");
const open = useBrowser();

test.each([
  "listed",
  "function-first",
  "snapshot",
  "trigger-first",
  "derived",
  "grouped",
  "joined",
  "shadow",
])("a %s controlled input keeps its caret and IME text", async (form) => {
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
});

test("an input that shows a default for null takes an IME's text whole", async () => {
  const page = await open(url());
  await page.locator("#defaulted").focus();
  const devtools = await page.context().newCDPSession(page);
  for (const text of ["k", "か"])
    await devtools.send("Input.imeSetComposition", { text, selectionStart: 1, selectionEnd: 1 });
  await devtools.send("Input.insertText", { text: "仮" });
  expect(await page.locator("#defaulted").inputValue()).toBe("仮");
});

test("an input in a portal into a frame keeps its caret", async () => {
  const page = await open(url());
  const input = page.frameLocator("iframe").locator("#framed");
  await input.focus();
  await input.evaluate((element) => element.setSelectionRange(2, 2));
  await page.keyboard.type("XYZ");
  expect(await input.inputValue()).toBe("abXYZcd");
});

test("a Lit view updates, and fails by its own error, in a form whose names hide properties", async () => {
  const page = await open(`${url()}host.html`);
  const outcomes = await page.evaluate(async () => {
    const element = document.querySelector("user-name");
    addEventListener("unhandledrejection", (event) => event.preventDefault());
    const show = (user) => {
      data.user = user;
      trigger("user");
      const getText = () => element.shadowRoot.textContent;
      return element.updateComplete.then(getText, (error) => error.name);
    };
    return [await show({ name: "grace" }), await show(null)];
  });
  expect(outcomes).toEqual(["grace", "TypeError"]);
});

test("a window of another origin, and its location, pass as they are", async () => {
  const page = await open(`${url()}host.html`);
  const arePassed = await page.evaluate(() => {
    const state = [frames[0], frames[0].location];
    guard(session, "user", () => state).check();
    return [...snapshot(state), snapshot(frames[0])].map((copy, at) => copy === state[at % 2]);
  });
  expect(arePassed).toEqual([true, true, true]);
});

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
