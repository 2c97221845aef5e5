/* global session, stopPanel, mountView, mountDevtools, createSession */
// The panel in pages that guard themselves, or have something open.
import { expect, test } from "vitest";
import { useBrowser, useVite } from "./browser";

const url = useVite("tests/browser/panel");
const open = useBrowser();
const button = (page, name) => page.getByRole("button", { name, exact: typeof name === "string" });
const textsOf = (page, selector) =>
  expect.poll(() => page.locator(selector).allTextContents(), { timeout: 10_000 });

async function usePanel(page) {
  await button(page, /Open the flags panel/).click();
  await button(page, "Fire rows").click();
  await page.getByRole("searchbox").click();
  await page.keyboard.type("row");
  await textsOf(page, ".row").toEqual(["Session", "rows12Fire"]);
  await page.keyboard.press("Escape");
  await button(page, /Open the flags panel/).waitFor();
}

test("it has its styles under a policy with no unsafe-inline", async () => {
  const page = await open(url(), (page) =>
    page.route(url(), (route) =>
      route.fulfill({
        contentType: "text/html",
        headers: { "content-security-policy": "default-src 'self'; img-src data:" },
        body: '<link rel="icon" href="data:," /><script type="module" src="./page.js"></script>',
      }),
    ),
  );
  await usePanel(page);
  expect(
    await page.locator(".corner").evaluate((corner) => getComputedStyle(corner).position),
  ).toBe("fixed");
});

test.each([
  [
    "a modal dialog",
    '<dialog closedby="any" style="transform: scale(1); overflow: hidden"><input></dialog>',
    "showModal",
  ],
  ["a popover", "<div popover><input></div>", "showPopover"],
])("it can be used while %s is open, and leaves that open", async (_, html, show) => {
  const page = await open(url());
  await page.evaluate(
    ([html, show]) => {
      document.body.insertAdjacentHTML("afterbegin", html);
      document.body.firstChild[show]();
    },
    [html, show],
  );
  await page.locator("body > * > gargoyle-devtools").waitFor({ state: "attached" });
  await usePanel(page);
  expect(await page.locator("body > * > input").isVisible()).toBe(true);
  await page.evaluate(() => document.body.firstChild.remove());
  await button(page, /Open the flags panel/).click();
});

test("a menu that closes at a click, a key or a focus outside it stays open", async () => {
  const page = await open(url());
  await page.evaluate(() => {
    document.body.insertAdjacentHTML("afterbegin", "<menu><input></menu>");
    document.querySelector("input").focus();
    for (const type of [
      "pointerdown",
      "mousedown",
      "mouseup",
      "click",
      "focusin",
      "focusout",
      "blur",
      "keydown",
    ])
      for (const capture of [true, false])
        document.addEventListener(
          type,
          () => (document.querySelector("menu").hidden = true),
          capture,
        );
  });
  await usePanel(page);
  expect(await page.locator("menu").isVisible()).toBe(true);
  await page.mouse.click(5, 300);
  expect(await page.locator("menu").isVisible()).toBe(false);
});

test("with no session it covers every session with a view, says how much, and stands once", async () => {
  const page = await open(url());
  await page.evaluate(() => {
    stopPanel();
    const total = session.derive(() => session.watch("rows"));
    mountView("rows", () => total());
    mountDevtools();
    mountDevtools({ open: true });
    mountView("later", () => 1, createSession().init("later"));
    session.trigger("rows");
  });
  await textsOf(page, ".row .name").toEqual(["filter", "rows", "table-sorted", "later"]);
  await page.getByRole("tab", { name: "Timeline" }).click();
  await textsOf(page, ".timeline small").toContain("WatchController(() => total())");
  await page.getByRole("tab", { name: "Problems" }).click();
  await textsOf(page, ".covered").toEqual(["The last check covered 2 views and 1 derived value."]);
  expect(await page.locator("gargoyle-devtools").count()).toBe(1);
});

test("a caller whose name has a line break is still counted once a flag has 20 callers", async () => {
  const page = await open(url());
  await page.evaluate(() => {
    for (let at = 0; at < 20; at++)
      session.on("filter", () => session.trigger("rows"), { name: `by\n${at}` });
    for (let time = 0; time < 3; time++) session.flush(session.trigger("filter"));
  });
  await button(page, /Open the flags panel/).click();
  await button(page, "rows").click();
  await textsOf(page, ".diagram li").toContain("by\\n0 × 3");
});
