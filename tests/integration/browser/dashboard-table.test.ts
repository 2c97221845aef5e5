/* global orders */
// The dashboard, as a hurried visitor uses it. No entry may reach another order.
import { expect, test } from "vitest";
import { useBrowser, useVite } from "./browser";

const url = useVite("examples/dashboard");
const open = useBrowser();
let page;

async function start(width = 1280) {
  page = await open(url(), (each) => each.setViewportSize({ width, height: 800 }));
  await page.getByRole("button", { name: "0 problems" }).waitFor();
  await page.evaluate(`import("/stores/orders.ts").then(({ ordersStore }) => {
    const table = ordersStore().read();
    const first = structuredClone(table);
    globalThis.orders = { table, first };
  })`);
}

/** Each value of the first million orders that is not as it was. */
const listChanges = () =>
  page.evaluate(() => {
    const changes = [];
    for (const column of ["price", "minutes"]) {
      const [now, first] = [orders.table[column], orders.first[column]];
      for (let row = 0; row < orders.first.length; row++)
        if (now[row] !== first[row]) changes.push(`${column} of order ${row + 1} is ${now[row]}`);
    }
    return changes;
  });

const poll = (read) => expect.poll(read, { timeout: 10_000 });
const textOf = (selector) => poll(() => page.locator(selector).first().textContent());
const field = (name) => page.locator(`form [name=${name}]`).first();
const button = (name) => page.getByRole("button", { name }).first();
const readForm = () => Promise.all([field("price").inputValue(), field("minutes").inputValue()]);
const listPanels = () => page.locator("#details h3").allTextContents();
const firstRow = async () => parseInt(await page.textContent("#table .range"));
const order = (number) => page.getByRole("button", { name: `#${number}`, exact: true });
const focusedText = () => page.evaluate(() => document.activeElement.textContent);
const nextFrame = () => page.evaluate(() => new Promise(requestAnimationFrame));
const turnWheel = (notches) => page.mouse.wheel(0, 120 * notches).then(nextFrame);
async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}
async function brushPrice(from, to) {
  await page.locator("#price [name=from]").fill(`${from}`);
  await page.locator("#price [name=to]").fill(`${to}`);
}

/** Returns the gestures of a finger, at points of the window. */
async function enableTouch() {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Emulation.setTouchEmulationEnabled", { enabled: true });
  const send = (type, ...touchPoints) =>
    devtools.send("Input.dispatchTouchEvent", { type, touchPoints });
  return {
    async doubleTap(point) {
      // With their own times, the taps are a pair however slowly they are delivered.
      const start = Date.now() / 1000;
      await Promise.all(
        ["touchStart", "touchEnd", "touchStart", "touchEnd"].map((type, at) =>
          devtools.send("Input.dispatchTouchEvent", {
            type,
            touchPoints: type === "touchStart" ? [point] : [],
            timestamp: start + at * 0.06,
          }),
        ),
      );
    },
    async swipe({ x, y }, right, down) {
      await send("touchStart", { x, y });
      for (let step = 1; step <= 10; step++)
        await send("touchMove", { x: x + (step * right) / 10, y: y + (step * down) / 10 });
      // A finger that rests before it lifts starts no fling.
      await page.waitForTimeout(300);
      await send("touchEnd");
      await page.waitForTimeout(300);
    },
  };
}

async function middleOf(locator) {
  await locator.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

test("a double click on Save changes one order, in one step of Undo, though it leaves the filter", async () => {
  await start();
  await brushPrice(20, 52);
  await order(11).dblclick();
  await field("price").fill("090");
  await field("minutes").fill("7");
  expect(await listChanges()).toEqual([]);
  await button("Save").dblclick();
  expect(await listChanges()).toEqual(["price of order 11 is 90", "minutes of order 11 is 7"]);
  expect([await readForm(), await order(11).count()]).toEqual([["90", "7"], 0]);
  await button("Undo (1)").click();
  expect([await listChanges(), await readForm()]).toEqual([[], ["29", "29"]]);
});

test("Undo keeps a draft in an open form, and updates a field that shows the saved value", async () => {
  await start();
  await order(2).click();
  await press("Tab", "5", "Tab", "6", "Enter", "0", "Backspace");
  await field("price").fill("77");
  await button("Undo (1)").click();
  expect([await listChanges(), await readForm()]).toEqual([[], ["77", "31"]]);
});

test("the feed moves neither the text, the caret nor the selection in a form", async () => {
  await start();
  await page.getByRole("switch").check();
  await order(3).click();
  for (const key of ["Tab", "1", "5", "ArrowLeft", "0", "Enter"]) {
    await press(key);
    await textOf("#details .draws").not.toBe(await page.textContent("#details .draws"));
  }
  expect(await listChanges()).toEqual(["price of order 3 is 105"]);
});

test.each([1280, 390])(
  "at %i px, a bad value gets a message in view, which stays text, and nothing is saved or lost",
  async (width) => {
    await start(width);
    await order(2).click();
    await field("price").fill("7");
    await field("minutes").fill("<img>");
    await field("minutes").evaluate((input) =>
      scrollBy(0, input.getBoundingClientRect().bottom - innerHeight),
    );
    await press("Enter");
    await textOf("[role=alert]").toBe(
      "Not saved: the minutes must be a whole number from 0 to 119, not “<img>”.",
    );
    const { y, height } = await page.locator("[role=alert]").boundingBox();
    expect(y + height).toBeLessThan(800);
    expect([await listChanges(), await readForm()]).toEqual([[], ["7", "<img>"]]);
    await button("Save").click();
    expect(await page.locator("[aria-invalid=true]:focus").getAttribute("name")).toBe("minutes");
    await press("Control+a", "8", "Enter");
    await textOf("[role=alert]").toBe("");
    expect(await listChanges()).toEqual(["price of order 2 is 7", "minutes of order 2 is 8"]);
  },
);

test.each(["mouse", "finger"])(
  "a double click by %s opens no other order and keeps the focus, although the page scrolls",
  async (pointer) => {
    await start(390);
    const touch = pointer === "finger" && (await enableTouch());
    // The first panel takes the page down by a few rows, so another order comes under the pointer.
    await page.evaluate(() => scrollTo(0, 1e6));
    const { x, y } = await middleOf(order(1));
    const point = { x, y: y + 10 };
    await page.evaluate(`addEventListener("click", (event) => (window.lastClick = event), true)`);
    if (touch) await touch.doubleTap(point);
    else await page.mouse.dblclick(point.x, point.y);
    await poll(() => page.evaluate("window.lastClick?.detail")).toBe(2);
    expect(await page.evaluate("lastClick.target.outerHTML")).toMatch(/^<button.*>#[2-9]</);
    expect([await listPanels(), await page.locator("#details :focus").count()]).toEqual([
      ["Order #1"],
      1,
    ]);
  },
);

test("Space pages through the table without skipping a row, and opens an order that has the focus", async () => {
  await start();
  await page.locator("tbody .city").first().click();
  const firsts = [];
  for (const key of ["Space", "Space", "Shift+Space"]) {
    await press(key);
    firsts.push(await firstRow());
  }
  await press("Tab", "Space");
  expect([firsts, await listPanels()]).toEqual([[11, 21, 11], ["Order #11"]]);
});

test("a swipe moves the rows as far as the finger, and moves the page at the table's top", async () => {
  await start(390);
  const { swipe } = await enableTouch();
  await swipe(await middleOf(page.locator("tbody tr").nth(8)), 0, -190);
  expect([await firstRow(), await listPanels()]).toEqual([6, []]);
  const point = await middleOf(page.locator("tbody tr").first());
  const before = await page.evaluate(() => scrollY);
  await swipe(point, 0, 300);
  expect(await firstRow()).toBe(1);
  expect(await page.evaluate(() => scrollY)).toBeLessThan(before);
});

test("a swipe over a slider sets no filter, but a sideways drag does, and so does a tap under the feed", async () => {
  await start(390);
  const { swipe } = await enableTouch();
  const slider = page.locator("#price [name=from]");
  for (const right of [10, 50]) {
    await swipe(await middleOf(slider), right, -50);
    expect([await page.textContent("#price .range"), await slider.inputValue()]).toEqual([
      "Drag to brush",
      "0",
    ]);
  }
  expect(await page.evaluate(() => scrollY)).toBeGreaterThan(0);
  await swipe(await middleOf(slider), 60, 0);
  await textOf("#price .range").toBe("118 to 119");
  await page.getByRole("switch").check();
  await swipe(await middleOf(slider), 0, 0);
  await textOf("#price .range").toMatch(/^(58|60) to 119$/);
});

test("End and Home arrive while the feed runs", async () => {
  await start();
  await page.getByRole("switch").check();
  await textOf(".total").not.toBe("of 1,000,000 orders");
  await order(1).focus();
  await press("End");
  await page.waitForTimeout(600);
  expect(Number((await page.locator("tbody :focus").textContent()).slice(1))).toBeGreaterThan(1e6);
  await press("Home");
  await page.waitForTimeout(600);
  await textOf("#table .range").toMatch(/^1 to 10 /);
  expect(await focusedText()).toBe("#1");
});

test("the arrow keys keep the focus in the window", async () => {
  await start();
  await order(1).focus();
  for (let number = 2; number <= 13; number++) {
    await press("ArrowDown");
    const { y, height } = await page.locator("tbody :focus").boundingBox();
    expect([await focusedText(), y + height <= 800]).toEqual([`#${number}`, true]);
  }
});

test.each([1280, 390])(
  "at %i px, the focus in the first or last line moves no rows, and an arrow key moves one",
  async (width) => {
    await start(width);
    async function firstAfter(...keys) {
      await press(...keys);
      await page.waitForTimeout(100);
      return firstRow();
    }
    await order(9).focus();
    const firsts = [await firstAfter("Tab")];
    for (const key of ["ArrowDown", "ArrowDown", "PageDown"]) firsts.push(await firstAfter(key));
    firsts.push(await firstAfter(...Array(9).fill("ArrowUp")), await firstAfter("ArrowUp"));
    expect(firsts).toEqual([1, 2, 3, 13, 13, 12]);
  },
);

test("the wheel shows every row, and a new filter starts at the top", async () => {
  await start();
  await order(1).hover();
  const seen = new Set();
  for (const notches of [0, 1, 1, 1, 5, 5]) {
    await turnWheel(notches);
    for (const text of await page.locator("tbody button").allTextContents()) seen.add(text);
  }
  expect([...seen]).toEqual(Array.from({ length: 40 }, (_, at) => `#${at + 1}`));

  for (const changeFilter of [
    () => brushPrice(20, 52),
    () => page.locator("#city select").selectOption("Lund"),
  ]) {
    await page
      .locator(".scroller")
      .evaluate((element) => element.scrollTo(0, element.scrollHeight / 2));
    await textOf("#table .range").toMatch(/^\d+,/);
    await changeFilter();
    await nextFrame();
    await textOf("#table .range").toMatch(/^1 to 10 /);
    expect(await page.locator(".scroller").evaluate((element) => element.scrollTop)).toBe(0);
  }
});

test("after Back, the controls show what is in force", async () => {
  await start();
  await page.locator("#city select").selectOption("Lund");
  await brushPrice(20, 52);
  await page.getByRole("switch").check();
  await page.goto("about:blank");
  await page.goBack();
  await textOf(".count").toBe("1,000,000");
  await page.waitForTimeout(300);
  const values = await page
    .locator("#city select, #price input, #feed input")
    .evaluateAll((controls) =>
      controls.map((each) => (each.type === "checkbox" ? each.checked : each.value)),
    );
  expect(values).toEqual(["", false, "0", "120"]);
});

test("at 390 px, only a sideways swipe or the left button brushes, and the count is whole", async () => {
  await start(390);
  const { swipe } = await enableTouch();
  await swipe(await middleOf(page.locator("#price canvas")), 10, -90);
  expect(await page.evaluate(() => scrollY)).toBeGreaterThan(0);
  await page.locator("#price canvas").hover();
  await page.mouse.down({ button: "right" });
  await page.locator("#price canvas").hover({ position: { x: 20, y: 20 } });
  await page.mouse.up({ button: "right" });
  expect(await page.textContent("#price .range")).toBe("Drag to brush");

  await page.locator(".scroller").evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await textOf("#table .range").toBe("999,991 to 1,000,000 of 1,000,000");
  expect(
    await page.locator("#table .range").evaluate((each) => each.scrollWidth - each.clientWidth),
  ).toBe(0);
  await swipe(await middleOf(page.locator("#price canvas")), 90, 10);
  await textOf("#price .range").toMatch(/^\d+ to \d+$/);
});

test("a double click opens an order once, and a close leaves the focus in the table", async () => {
  await start();
  await order(1).dblclick();
  await order(2).dblclick();
  expect(await listPanels()).toEqual(["Order #1", "Order #2"]);
  await page.getByRole("button", { name: "Close" }).first().dblclick();
  expect(await listPanels()).toEqual(["Order #2"]);
  await order(1).hover();
  await turnWheel(2);
  await page.getByRole("button", { name: "Close" }).click();
  expect(await page.evaluate(() => document.activeElement.className)).toBe("scroller");
  await textOf("header p").toContain("edits end at a reload");
});
