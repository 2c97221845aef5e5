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

test("the panel has its styles under a policy with no unsafe-inline", async () => {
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
])("the panel can be used while %s is open, and leaves that open", async (_, html, show) => {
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

test("a menu that closes at a click, a key or a focusin outside it stays open", async () => {
  const page = await open(url());
  await page.evaluate(() => {
    document.body.insertAdjacentHTML("afterbegin", "<menu><input></menu>");
    document.querySelector("input").focus();
    for (const type of ["pointerdown", "mousedown", "mouseup", "click", "focusin", "keydown"])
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

test("with no session the panel covers every session with a view, says how much, and stands once", async () => {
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

describe("the page's focus and keys", () => {
  async function openWithPanel() {
    const page = await open(url());
    await button(page, /Open the flags panel/).click();
    return page;
  }

  test.each([
    ["the search box", (page) => page.getByRole("searchbox")],
    ["a Fire button", (page) => button(page, "Fire rows")],
    ["the diagram", (page) => page.locator(".detail")],
  ])("a field gets its blur at a click on %s, before a redraw removes it", async (_, find) => {
    const page = await openWithPanel();
    await page.evaluate(() => {
      document.body.insertAdjacentHTML("afterbegin", '<input id="field">');
      document.body.firstChild.onblur = ({ target }) => heard.push(target.value);
    });
    await page.locator("#field").fill("7");
    await find(page).click();
    expect(await page.evaluate(() => heard)).toEqual(["7"]);
    await page.locator("#field").evaluate((field) => field.remove());
    await page.mouse.click(5, 300);
    expect(await page.evaluate(() => heard)).toEqual(["7"]);
  });

  test.each([false, true])(
    "a focus trap does not take the focus back from the search box (in a shadow root: %s)",
    async (isInShadow) => {
      const page = await openWithPanel();
      await page.evaluate(`mountTrappedField(${isInShadow})`);
      await page.keyboard.type("7");
      await page.getByRole("searchbox").click();
      await page.keyboard.type("sorted", { delay: 10 });
      await textsOf(page, ".row .name").toEqual(["table-sorted"]);
      expect(await page.evaluate(() => heard)).toEqual(["saved 7"]);
    },
  );

  test("react-focus-lock does not take the focus back from the search box", async () => {
    const page = await openWithPanel();
    await page.evaluate("mountLockedField()");
    await page.locator("#field").fill("7");
    await page.getByRole("searchbox").click();
    await page.keyboard.type("sorted", { delay: 10 });
    expect(await page.locator("#field").inputValue()).toBe("7");
    await textsOf(page, ".row .name").toEqual(["table-sorted"]);
  });

  test.each([
    ["Flags", ".row .name"],
    ["Timeline", ".fold"],
  ])("the page hears no key after the focused row has left the %s tab", async (tab, selector) => {
    const page = await openWithPanel();
    await page.evaluate(() => session.trigger("filter", "filter"));
    await page.getByRole("tab", { name: tab }).click();
    const focused = await page.locator(selector).first().elementHandle();
    await focused.click();
    await page.mouse.move(5, 5);
    await page.evaluate(() => {
      const flags = Array.from({ length: 100 }, (_, at) => `a${at}`);
      session.init(flags).trigger(flags);
    });
    if (tab === "Flags") {
      await page.locator(".row .name", { hasText: "a0" }).waitFor();
      await page.locator(".long").evaluate((list) => list.scrollTo(0, 2000));
    }
    await page.waitForFunction((row) => !row.isConnected, focused);
    await page.evaluate("listenToTyping()");
    await page.keyboard.press("Escape");
    expect(await page.evaluate(() => heard)).toEqual([]);
    await button(page, /Open the flags panel/).waitFor();
  });

  test("the panel has the attribute by which React Aria's traps leave it alone", async () => {
    const page = await open(url());
    expect(await page.locator("gargoyle-devtools[data-react-aria-top-layer]").count()).toBe(1);
  });

  test("the page hears nothing that is typed in the panel, but hears the key after it has closed", async () => {
    const page = await openWithPanel();
    await page.evaluate("listenToTyping()");
    await page.getByRole("searchbox").pressSequentially("row");
    for (const key of ["a", "c", "v"]) await page.keyboard.press(`Control+${key}`);
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("Input.imeSetComposition", {
      text: "s",
      selectionStart: 1,
      selectionEnd: 1,
    });
    await devtools.send("Input.insertText", { text: "s" });
    await textsOf(page, ".row .name").toEqual(["rows"]);
    for (const key of ["Escape", "Escape", "F2"]) await page.keyboard.press(key);
    expect(await page.evaluate(() => heard)).toEqual(["keydown F2", "keyup F2"]);
  });

  test("the page hears the release of a key that was held while the user went to the panel", async () => {
    const page = await open(url());
    await page.evaluate("listenToTyping()");
    await page.keyboard.down("Shift");
    await button(page, /Open the flags panel/).click();
    // A second press with no release is a repeat.
    await page.keyboard.down("Shift");
    await page.keyboard.up("Shift");
    expect(await page.evaluate(() => heard)).toEqual(["keydown Shift", "keyup Shift"]);
  });

  test("an event that the page dispatches at the panel's element reaches the page once", async () => {
    const page = await open(url());
    await page.evaluate(() => {
      document.addEventListener("click", ({ type }) => heard.push(type));
      document.querySelector("gargoyle-devtools").click();
    });
    expect(await page.evaluate(() => heard)).toEqual(["click"]);
  });
});

test.each(["", "html, body { height: 100% }"])(
  "the page's end scrolls clear of the panel at any height, and has no room to spare once it closes (%s)",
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

test("Escape closes the panel after a click on the diagram", async () => {
  const page = await open(url());
  await button(page, /Open the flags panel/).click();
  await button(page, "rows").click();
  await page.locator(".diagram code").click();
  await page.keyboard.press("Escape");
  await button(page, /Open the flags panel/).waitFor();
});
