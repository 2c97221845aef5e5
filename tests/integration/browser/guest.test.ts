/* global heard, session, stopPanel, mountView, mountDevtools, createSession */
// The panel in pages that guard themselves, or have something open.
import { describe, expect, test } from "vitest";
import { useBrowser, useVite } from "./browser";

const url = useVite("tests/integration/browser/panel");
const open = useBrowser();
const button = (page, name) => page.getByRole("button", { name, exact: typeof name === "string" });
const textsOf = (page, selector) =>
  expect.poll(() => page.locator(selector).allTextContents(), { timeout: 10_000 });

async function usePanel(page) {
  await button(page, /Open the flags panel/).click();
  await button(page, "Fire rows").click();
  await page.getByRole("searchbox").click();
  await page.keyboard.type("row");
  await textsOf(page, ".row :is(.name, .count, .watchers)").toEqual(["rows", "1", "2"]);
  await page.keyboard.press("Escape");
  await textsOf(page, ".row .name").toEqual(["filter", "rows", "table-sorted"]);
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

describe("a field that the user leaves for the panel", () => {
  async function typeAndOpen() {
    const page = await open(url());
    await page.evaluate(() => {
      document.body.insertAdjacentHTML("afterbegin", '<input id="field"><input id="other">');
      globalThis.heard = [];
      for (const type of ["focus", "blur", "focusout"])
        document.querySelector("#field").addEventListener(type, () => heard.push(type));
    });
    await page.locator("#field").click();
    await page.keyboard.type("7");
    await button(page, /Open the flags panel/).click();
    const state = () => page.evaluate(() => [document.activeElement.id, ...heard]);
    return { page, state };
  }

  test("keeps the focus through clicks, and gets its blur at a click on the page", async () => {
    const { page, state } = await typeAndOpen();
    for (const name of ["rows", "Fire rows"]) await button(page, name).click();
    await page.getByRole("tab", { name: "Timeline" }).click();
    expect(await state()).toEqual(["field", "focus"]);
    await page.mouse.click(5, 300);
    expect(await state()).toEqual(["", "focus", "blur", "focusout"]);
  });

  test.each([
    ["a click on the page", (page) => page.mouse.click(5, 300), ["", "focus", "blur", "focusout"]],
    [
      "another field",
      (page) => page.locator("#other").focus(),
      ["other", "focus", "blur", "focusout"],
    ],
    ["the same field", (page) => page.locator("#field").click(), ["field", "focus"]],
    ["a close", (page) => page.keyboard.press("Escape"), ["field", "focus"]],
  ])("is left for the search box, and then comes %s", async (_, goOn, expected) => {
    const { page, state } = await typeAndOpen();
    await page.getByRole("searchbox").click();
    await goOn(page);
    expect(await state()).toEqual(expected);
  });

  test("does not hear the Escape that follows a click in the panel, but hears the next", async () => {
    const { page, state } = await typeAndOpen();
    await page.evaluate(() => document.addEventListener("keydown", ({ key }) => heard.push(key)));
    await page.locator(".detail").click();
    await page.keyboard.press("Escape");
    await button(page, /Open the flags panel/).waitFor();
    await page.keyboard.press("Escape");
    expect(await state()).toEqual(["field", "focus", "Escape"]);
  });

  test("does not keep the focus if it is a slider, which the panel's arrow keys would move", async () => {
    const { page } = await typeAndOpen();
    await page.evaluate(() => (document.querySelector("#field").type = "range"));
    await button(page, "filter").click();
    await page.keyboard.press("ArrowDown");
    await textsOf(page, ".diagram code").toEqual(["rows"]);
  });

  test("gets its blur at once if it is left by the Tab key", async () => {
    const { page, state } = await typeAndOpen();
    await page.evaluate(() => document.querySelector("#other").remove());
    await page.keyboard.press("Tab");
    expect(await state()).toEqual(["", "focus", "blur", "focusout"]);
  });
});

test.each(["", "html, body { height: 100% }"])(
  "the page's end scrolls clear of it at any height, and has no room to spare once it closes (%s)",
  async (content) => {
    const page = await open(url());
    if (content) await page.addStyleTag({ content });
    await page.evaluate(() =>
      document.body.insertAdjacentHTML(
        "afterbegin",
        '<div style="height: 2000px"></div><footer>End</footer>',
      ),
    );
    const heightOfPage = () => page.evaluate(() => document.documentElement.scrollHeight);
    const before = await heightOfPage();
    const topOf = async (selector) => (await page.locator(selector).boundingBox()).y;
    async function measureGap() {
      await page.evaluate(() => scrollTo(0, 1e6));
      const { y, height } = await page.locator("footer").boundingBox();
      return (await topOf(".frame")) - y - height;
    }
    const expectEndInView = () => expect.poll(measureGap).toSatisfy((gap) => gap >= 0 && gap < 30);

    await button(page, /Open the flags panel/).click();
    await expectEndInView();
    await page.getByRole("separator").hover();
    await page.mouse.down();
    await page.mouse.move(300, 200, { steps: 3 });
    await page.mouse.up();
    await expectEndInView();
    await page.getByRole("separator").press("ArrowDown");
    expect(await topOf(".frame")).toBe(240);
    await button(page, "Close").click();
    expect(await heightOfPage()).toBe(before);
  },
);

test("Escape closes it after a click on the diagram", async () => {
  const page = await open(url());
  await button(page, /Open the flags panel/).click();
  await button(page, "rows").click();
  await page.locator(".diagram code").click();
  await page.keyboard.press("Escape");
  await button(page, /Open the flags panel/).waitFor();
});
