/* global session, stopPanel, mountView, mountDevtools */
import { beforeEach, expect, test } from "vitest";
import { useBrowser, useVite } from "./browser";

const url = useVite("tests/integration/browser/panel");
const open = useBrowser();
let page;

beforeEach(async () => void (page = await open(url())));

const textsOf = (selector) =>
  expect.poll(() => page.locator(selector).allTextContents(), { timeout: 10_000 });
const press = async (...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};
const openPanel = () => page.getByRole("button", { name: /Open the flags panel/ }).click();
const showTab = (name) => page.getByRole("tab", { name }).click();

async function tap(name) {
  const { x, y } = await page.getByRole("button", { name }).boundingBox();
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Emulation.setTouchEmulationEnabled", { enabled: true });
  const touchPoints = [{ x: x + 5, y: y + 5 }];
  await devtools.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints });
  await devtools.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

test("by keyboard alone: open, search, select, fire, change tab and close", async () => {
  await page.evaluate(() => addEventListener("keydown", ({ key }) => (document.title += key)));
  await press("Tab", "Enter");
  await textsOf(".row").toEqual([
    "Session",
    "filter01Fire",
    "rows02Fire",
    "Scope table",
    "table-sorted01Fire",
  ]);
  await press("Tab", "Tab", "ArrowDown", "Tab", "Enter");
  await textsOf(".row .count").toEqual(["1", "1", "0"]);
  expect(
    await page
      .locator(".row")
      .nth(1)
      .evaluate((row) => row.getAnimations().length),
  ).toBe(1);
  await press("ArrowDown");
  await textsOf(".diagram :is(li, code)").toEqual([
    "recompute",
    "rows",
    "drawTable in table",
    "drawTotal via total",
  ]);
  await press("Shift+Tab", "Shift+Tab", "s", "o");
  await textsOf(".row .name").toEqual(["table-sorted"]);
  await press("Shift+Tab", "Shift+Tab", "ArrowRight");
  await textsOf(".timeline code").toEqual([
    "filter",
    "recompute",
    "rows",
    "drawTable",
    "drawTotal",
    "total",
    // Its run at creation.
    "drawTotal",
    "total",
  ]);
  await press("Escape", "Space");
  await page.getByRole("button", { name: "Pause" }).waitFor();
  expect(await page.title()).toBe("TabEnter");
});

test("the timeline is a tree with errors, and pauses, clears and stays bounded", async () => {
  await page.evaluate(() => {
    session.events.on("error", () => {});
    session.on("rows", () => JSON.parse("{"), { name: "broken" });
    session.trigger("filter");
  });
  await openPanel();
  await showTab("Timeline");
  await textsOf(".timeline li li li li li .error + code").toEqual([
    expect.stringContaining("SyntaxError"),
  ]);
  await page.getByRole("button", { name: "Pause" }).click();
  await page.evaluate(() => session.trigger("rows"));
  await page.getByRole("button", { name: "Resume" }).click();
  await page.evaluate(() => session.init("late").trigger("late"));
  await textsOf(".timeline > li > .step code").toEqual(["late", "filter", "drawTotal"]);
  await page.getByRole("button", { name: "Clear" }).click();
  await textsOf(".timeline").toEqual(["Nothing has fired yet."]);
  await page.evaluate(() => {
    for (let index = 0; index < 500; index++) session.on("late", () => {});
    for (let index = 0; index < 500; index++) session.flush(session.trigger("late"));
  });
  await page.getByRole("button", { name: "× 490" }).click();
  // A run that happens to be slow is shown besides the first ones.
  await textsOf(".timeline li > small").toEqual(
    Array(2).fill(expect.stringMatching(/^and 4[4-7]\d more$/)),
  );
});

test("a stale view shows its path and both values, and all of it stays text", async () => {
  const markup = "<img src=x id=injected>";
  await page.evaluate((text) => {
    const store = { [text]: "old" };
    session
      .scope(text)
      .init(text)
      .on(text, () => {}, { name: text });
    mountView(session.init(text) && text, () => store);
    store[text] = text;
  }, markup);
  await page.getByRole("button", { name: "1 problem" }).click();
  await textsOf(".problems :is(b, code, del, ins)").toEqual([
    "MISSED_TRIGGER",
    `${markup}["${markup}"]`,
    '"old"',
    `"${markup}"`,
  ]);
  await showTab("Flags");
  await page.locator(".row .name", { hasText: `${markup}-` }).click();
  await page.getByRole("button", { name: `Fire ${markup}-` }).click();
  await textsOf(".diagram li").toEqual(["the Fire button", `${markup} in ${markup}`]);
  await showTab("Timeline");
  await textsOf(".timeline code").toEqual([`${markup}-${markup}`, markup, "drawTotal", "total"]);
  expect(await page.locator("img").count()).toBe(0);
});

test("views that share a listener are each counted and named", async () => {
  await page.evaluate(`session.init("chosen"), mountGroup("chosen", [() => 1, () => 1, () => 2])`);
  await openPanel();
  await page.locator(".row .name", { hasText: "chosen" }).click();
  await page.getByRole("button", { name: "Fire chosen" }).click();
  await textsOf(".row").toContainEqual(expect.stringMatching(/^chosen13[\d.]+ msFire$/));
  await textsOf(".diagram li").toEqual([
    "the Fire button",
    "useSnapshot(() => 1) in Row × 2",
    "useSnapshot(() => 2) in Row",
  ]);
  await showTab("Timeline");
  await textsOf(".timeline small").toEqual([
    "by the Fire button",
    "3 views: useSnapshot(() => 1) in Row, useSnapshot(() => 2) in Row",
  ]);
});

test("an object flag is listed while it is watched, and can be fired", async () => {
  await page.evaluate(() =>
    session.init((globalThis.row = new (class Row {})())).on(globalThis.row, () => {}),
  );
  await openPanel();
  await page.getByRole("button", { name: "Fire Row", exact: true }).click();
  expect(await page.evaluate(() => session.watch(globalThis.row))).toBe(1);
});

test("of 10,000 flags, only those in view are in the page, and the last can be reached", async () => {
  await page.evaluate(
    () => void session.init(Array.from({ length: 10_000 }, (_, at) => `flag${at}`)),
  );
  await openPanel();
  await page.getByRole("searchbox").fill("flag");
  await press("ArrowDown", "End");
  await textsOf(".diagram code").toEqual(["flag9999"]);
  expect(await page.locator(".row").count()).toBeLessThan(30);
});

test("the panel follows light and dark, ignores the page's styles, and fits a narrow window", async () => {
  await page.setViewportSize({ width: 320, height: 568 });
  await openPanel();
  await page.locator(".row .name").first().click();
  const colours = [];
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    colours.push(
      await page
        .locator(".row .name")
        .last()
        .evaluate((name) => getComputedStyle(name).color),
    );
  }
  expect(colours).toEqual(["rgb(32, 29, 43)", "rgb(236, 235, 243)"]);
  for (const name of ["Flags", "Timeline", "Problems"]) {
    await showTab(name);
    expect(await page.locator(".frame").evaluate((frame) => frame.scrollWidth)).toBe(320);
  }
});

test("the panel takes a target, starts open if asked, refuses bad options, and leaves nothing", async () => {
  const seen = await page.evaluate(() => {
    stopPanel();
    const target = document.body.appendChild(document.createElement("main"));
    const codes = [{ target: "main" }, { open: 1 }].map((options) => {
      try {
        mountDevtools(session, options);
      } catch (error) {
        return error.code;
      }
    });
    const stop = mountDevtools(session, { target, open: true });
    const isHidden = target.firstChild.shadowRoot.querySelector(".frame").hidden;
    stop();
    return [
      codes,
      isHidden,
      document.querySelectorAll("gargoyle-devtools").length,
      session.events.all.get("*"),
    ];
  });
  expect(seen).toEqual([Array(2).fill("INVALID_ARGUMENT"), false, 0, []]);
});

test("watchers that follow a flag directly are listed as not checked, and are no problem", async () => {
  await page.evaluate(() => {
    mountView("rows", () => 1);
    session.observe(() => void session.watch("rows"), { name: "<b>drawRaw</b>" });
  });
  await page.getByRole("button", { name: "0 problems" }).click();
  await showTab("Problems");
  await textsOf(".unchecked code").toEqual(["recompute, <b>drawRaw</b>, drawTable in table"]);
  await textsOf(".unchecked p").toEqual([expect.stringContaining("in a derived value")]);
  await textsOf(".problems").toEqual(["No problems."]);
});

test("a click handler's function is named as the cause, and a burst takes only a few stacks", async () => {
  await page.evaluate(`{
    function addRow() { session.trigger("rows"); }
    const button = document.body.appendChild(document.createElement("button"));
    button.textContent = "Add";
    button.addEventListener("click", () => addRow());
  }`);
  await page.getByRole("button", { name: "Add" }).click();
  await openPanel();
  await page.locator(".row .name", { hasText: "rows" }).click();
  await textsOf(".diagram li >> nth=0").toEqual(["addRow"]);
  await showTab("Timeline");
  await textsOf(".timeline > li > .step small").toEqual(["by addRow"]);
  await page.getByRole("button", { name: "Clear" }).click();
  await page.evaluate(
    `(function burst() { for (let i = 0; i < 100; i++) session.trigger("rows"); })()`,
  );
  await textsOf(".timeline > li > .step small").toEqual(["by burst"]);
  await textsOf(".timeline .fold").toEqual(["× 90", "× 10"]);
});

test("a scope's flag that hides an ancestor's is marked", async () => {
  await page.evaluate(() => void session.scope("outer").scope("inner").init("rows", "own"));
  await openPanel();
  await textsOf(".row:has(.hides:visible) .name").toEqual(["outer-inner-rows"]);
});

test("a derived value that is skipped is named with the reason, and is not counted", async () => {
  await page.evaluate(`{
    stopPanel();
    mountDevtools({ open: true });
    const clock = session.derive(function clock() { session.watch("rows"); return Date.now(); });
    mountView(clock, session);
  }`);
  await showTab("Problems");
  await textsOf(".skipped li").toEqual(["clock asks for the time"]);
  await textsOf(".covered").toEqual(["The last check covered 1 view and 1 derived value."]);
});

test("the corner says that nothing is checked while an app has only plain listeners", async () => {
  await page.evaluate(() => {
    stopPanel();
    mountDevtools();
  });
  // By now a check has run.
  await page.waitForTimeout(1500);
  await textsOf(".corner").toEqual(["Flags nothing checked"]);
  await page.getByRole("button", { name: "nothing checked" }).click();
  await showTab("Problems");
  await textsOf("[aria-selected=true]").toEqual(["Problems "]);
  await textsOf(".problems").toEqual(["Nothing is checked, so a stale part would go unnoticed."]);
  await page.evaluate(() => mountView("rows", () => 1));
  await textsOf(".badge").toEqual(["0", "0"]);
  await textsOf(".problems").toEqual(["No problems."]);
});

test("the corner counts a problem although the check covers nothing", async () => {
  await page.evaluate(() => void session.observe(() => {}));
  await textsOf(".corner").toEqual(["Flags 1"]);
});

test.each([320, 390, 521, 721, 800, 900, 1101, 1280])(
  "a flag's name and the search box can be read at %i px",
  async (width) => {
    await page.setViewportSize({ width, height: 700 });
    await page.evaluate(() => void session.init("selected-customer").scope("cart").init("rows"));
    await openPanel();
    await page.getByRole("button", { name: "Fire selected-customer" }).waitFor();
    const cut = await page
      .locator(".row .name, .row, .flags .tools, .frame")
      .evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth).length);
    expect(cut).toBe(0);
    expect((await page.getByRole("searchbox").boundingBox()).width).toBeGreaterThan(130);
  },
);

test("sorted by time, the rows hold still under the pointer, and move once it has left", async () => {
  await page.evaluate(() => {
    let now = performance.now();
    performance.now = () => now;
    session.init("slow").on("slow", () => void (now += 50));
  });
  await openPanel();
  await page.getByRole("button", { name: "Time" }).click();
  const { x, y } = await page.getByRole("button", { name: "Fire slow" }).boundingBox();
  for (let time = 0; time < 3; time++) {
    await page.mouse.click(x + 5, y + 5);
    // Longer than the list waits between two sorts.
    await page.waitForTimeout(1000);
  }
  await textsOf(".row .count").toEqual(["0", "0", "3", "0"]);
  await page.mouse.move(5, 5);
  await textsOf(".row .name").toEqual(["slow", "filter", "rows", "table-sorted"]);
});

test("the arrow keys go on selecting flags once the focused row has scrolled away", async () => {
  await page.evaluate(() => void session.init(Array.from({ length: 100 }, (_, at) => `f${at}`)));
  await openPanel();
  const row = page.getByRole("button", { name: "filter", exact: true });
  await row.click();
  await page.locator(".long").evaluate((list) => list.scrollTo(0, 2000));
  await row.waitFor({ state: "detached" });
  await press("ArrowDown");
  await textsOf(".diagram code").toEqual(["rows"]);
});

test("Tab reaches the list of flags when its first row has scrolled away", async () => {
  await page.evaluate(() => void session.init(Array.from({ length: 100 }, (_, at) => `f${at}`)));
  await openPanel();
  await page.locator(".long").evaluate((list) => list.scrollTo(0, 2000));
  await page.getByRole("button", { name: "filter", exact: true }).waitFor({ state: "detached" });
  await page.getByRole("button", { name: "Time" }).focus();
  await press("Tab", "ArrowDown");
  await textsOf(".diagram code").toEqual(["rows"]);
});

test("after a tap on Fire, the list goes on to show new flags", async () => {
  await press("Tab", "Enter");
  await tap("Fire rows");
  await textsOf(".row .count").toEqual(["0", "1", "0"]);
  await page.locator(".row:hover").waitFor();
  await page.evaluate(() => void session.init("added"));
  await textsOf(".row .name").toContain("added");
});

test("after a tap, the rows hold still again as soon as the mouse moves", async () => {
  await openPanel();
  const row = page.getByRole("button", { name: "filter", exact: true });
  await row.hover({ position: { x: 10, y: 10 } });
  await tap("Fire rows");
  await textsOf(".row .count").toEqual(["0", "1", "0"]);
  const { x, y } = await row.boundingBox();
  await page.mouse.move(x + 15, y + 10);
  await page.evaluate(() => void session.init("added"));
  // Longer than the list waits between two listings.
  await page.waitForTimeout(1500);
  expect(await page.locator(".row .name").allTextContents()).not.toContain("added");
});

test("the diagram does not say that nobody triggered a flag that fired before the panel began", async () => {
  await page.evaluate(() => {
    stopPanel();
    session.trigger("filter");
    mountDevtools(session, { open: true });
  });
  await page.getByRole("button", { name: "filter", exact: true }).click();
  await textsOf(".diagram li").toEqual(["not recorded", "recompute"]);
});

test("the tabs say what a flag's time leaves out, and how the timeline is ordered", async () => {
  await openPanel();
  expect(await page.getByText("time leaves out the flags that it fires").isVisible()).toBe(true);
  await showTab("Timeline");
  await textsOf(".hint").toEqual(["New entries go on top"]);
});
