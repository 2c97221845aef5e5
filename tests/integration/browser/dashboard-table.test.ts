/* global orders */
// The dashboard, as a hurried visitor uses it. No entry may reach another order.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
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
const cell = (label) => page.getByLabel(label, { exact: true });
const order = (number) => page.getByRole("button", { name: `#${number}`, exact: true });
const focusedLabel = () => page.evaluate(() => document.activeElement.ariaLabel);
const nextFrame = () => page.evaluate(() => new Promise(requestAnimationFrame));
const turnWheel = (notches) => page.mouse.wheel(0, 120 * notches).then(nextFrame);
async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}
async function brushPrice(from, to) {
  await page.locator("#price [name=from]").fill(`${from}`);
  await page.locator("#price [name=to]").fill(`${to}`);
}

describe("an entry stays with its order", () => {
  test("when the wheel takes that order out of view", async () => {
    await start();
    await cell("price of order 3").click();
    await press("7");
    await turnWheel(1);
    await textOf("#table .range").toMatch(/^4 to 13/);
    await press("7", "Enter");
    expect(await listChanges()).toEqual(["price of order 3 is 7"]);
  });

  test("when the wheel only moves it", async () => {
    await start();
    await cell("price of order 5").click();
    await press("7");
    await turnWheel(1);
    await press("7", "Enter");
    expect(await listChanges()).toEqual(["price of order 5 is 77"]);
  });

  test("when it takes that order out of the filter, and the page says so", async () => {
    await start();
    await brushPrice(20, 52);
    await cell("price of order 2").click();
    await press("9", "0", "Tab", "7", "7", "Enter");
    await textOf("[role=alert]").toBe("Order #2 was saved, and left the filter.");
    expect(await listChanges()).toEqual(["price of order 2 is 90"]);
    expect(await page.evaluate(() => document.activeElement.className)).toBe("scroller");
  });

  test("and a click that ends such an entry opens the order that was clicked", async () => {
    await start();
    await brushPrice(20, 52);
    await cell("price of order 2").click();
    await press("9", "0");
    await order(9).click();
    await textOf("#details h3").toBe("Order #9");
    expect(await listChanges()).toEqual(["price of order 2 is 90"]);
  });

  test("at the end of the table, while the feed runs", async () => {
    await start();
    await page.getByRole("switch").check();
    await cell("price of order 1").click();
    await press("Control+End", "PageDown");
    const label = await focusedLabel();
    await page.keyboard.type("115", { delay: 400 });
    await press("Enter");
    expect([await focusedLabel(), await cell(label).inputValue()]).toEqual([label, "115"]);
    await textOf("#undo button").toBe("Undo (1)");
  });
});

test("End and Home arrive while the feed runs, and in a cell they move only the caret", async () => {
  await start();
  await page.getByRole("switch").check();
  await textOf(".total").not.toBe("of 1,000,000 orders");
  await order(1).focus();
  await press("End");
  await page.waitForTimeout(600);
  expect(Number((await page.locator("tbody :focus").textContent()).slice(1))).toBeGreaterThan(1e6);
  await press("Home", "Tab", "End", "End");
  await page.waitForTimeout(600);
  await textOf("#table .range").toMatch(/^1 to 10 /);
  expect(await focusedLabel()).toBe("price of order 1");
});

test.each([1280, 390])(
  "at %i px, a refusal stands beside its cell until the next entry",
  async (width) => {
    await start(width);
    for (const label of ["price of order 1", "minutes of order 10"]) {
      await cell(label).click();
      await press("1", "5", "0", "Enter");
      await textOf("[role=alert]").toContain(`Order #${label.split(" ").at(-1)}: “150”`);
      const [message, input, table] = await Promise.all(
        [page.locator("[role=alert]"), cell(label), page.locator(".scroller")].map((each) =>
          each.boundingBox(),
        ),
      );
      const middle = input.y + input.height / 2;
      expect(input.x - message.x - message.width).toSatisfy((gap) => gap >= 0 && gap < 10);
      expect([message.y < middle, message.y + message.height > middle]).toEqual([true, true]);
      expect([message.y >= table.y, message.y + message.height <= table.y + table.height]).toEqual([
        true,
        true,
      ]);
      await press("5");
      expect([await page.textContent("[role=alert]"), await cell(label).inputValue()]).toEqual([
        "",
        "5",
      ]);
      await press("Escape", "6");
      expect(await cell(label).inputValue()).toBe("6");
    }
  },
);

test("the arrow keys keep the focus in the window", async () => {
  await start();
  await cell("price of order 1").click();
  for (let number = 2; number <= 13; number++) {
    await press("ArrowDown");
    const { y, height } = await page.locator("tbody :focus").boundingBox();
    expect([await focusedLabel(), y + height <= 800]).toEqual([`price of order ${number}`, true]);
  }
});

test.each([1280, 390])(
  "at %i px, the focus in the first or last line moves no rows, and an arrow key moves one",
  async (width) => {
    await start(width);
    async function firstAfter(...keys) {
      await press(...keys);
      await page.waitForTimeout(100);
      return parseInt(await page.locator("#table .range").textContent());
    }
    await cell("minutes of order 9").click();
    const firsts = [await firstAfter("Tab", "Tab", "7")];
    for (const key of ["ArrowDown", "ArrowDown", "PageDown"]) firsts.push(await firstAfter(key));
    firsts.push(await firstAfter(...Array(9).fill("ArrowUp"), "7"), await firstAfter("ArrowUp"));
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
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Emulation.setTouchEmulationEnabled", { enabled: true });
  async function swipe(right, down) {
    const { x, y } = await page.locator("#price canvas").boundingBox();
    for (let step = 0; step <= 10; step++) {
      const touchPoints = [{ x: x + 100 + step * right, y: y + 100 + step * down }];
      await devtools.send("Input.dispatchTouchEvent", {
        type: step ? "touchMove" : "touchStart",
        touchPoints,
      });
    }
    await page.waitForTimeout(150);
    await devtools.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await page.waitForTimeout(300);
  }
  await swipe(1, -9);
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
  await swipe(9, 1);
  await textOf("#price .range").toMatch(/^\d+ to \d+$/);
});

test("a double click opens an order once, and a close leaves the focus in the table", async () => {
  await start();
  await order(1).dblclick();
  await order(2).dblclick();
  expect(await page.locator("#details h3").allTextContents()).toEqual(["Order #1", "Order #2"]);
  await page.getByRole("button", { name: "Close" }).first().dblclick();
  expect(await page.locator("#details h3").allTextContents()).toEqual(["Order #2"]);
  await order(1).hover();
  await turnWheel(2);
  await page.getByRole("button", { name: "Close" }).click();
  expect(await page.evaluate(() => document.activeElement.className)).toBe("scroller");
  await textOf("header p").toContain("edits end at a reload");
});

test("on a random tour, only an order that was typed in ever changes", async () => {
  await start();
  const KEYS = [
    "Enter",
    "Escape",
    "Tab",
    "Shift+Tab",
    "ArrowDown",
    "ArrowUp",
    "PageDown",
    "PageUp",
    "Control+Home",
  ];
  const step = fc.oneof(
    { weight: 5, arbitrary: fc.record({ digit: fc.integer({ min: 1, max: 9 }) }) },
    { weight: 3, arbitrary: fc.record({ input: fc.nat(19) }) },
    { weight: 3, arbitrary: fc.record({ key: fc.constantFrom(...KEYS) }) },
    { weight: 2, arbitrary: fc.record({ notches: fc.constantFrom(-2, -1, 1, 2) }) },
    fc.record({ bar: fc.constantFrom(0, 0.001, 0.5) }),
    fc.record({ from: fc.constantFrom(0, 20), to: fc.constantFrom(52, 120) }),
    fc.record({ isLive: fc.boolean() }),
  );
  const { TOUR_STEPS = 400, TOUR_SEED = 1 } = process.env;
  // These leave the focus where it is, as another hand or the feed would.
  const setControl = (selector, changes) =>
    page.locator(selector).evaluate((control, changes) => {
      Object.assign(control, changes);
      for (const type of ["input", "change"]) control.dispatchEvent(new Event(type));
    }, changes);

  /** The cell that the visitor last chose, by a click or a key, and what they have typed in each. */
  let chosen;
  const typed = new Map();
  for (const each of fc.sample(step, { seed: Number(TOUR_SEED), numRuns: Number(TOUR_STEPS) })) {
    const { digit, input, key, notches, bar, from, to, isLive } = each;
    if (input !== undefined) await page.locator("tbody input").nth(input).click();
    if (key && (await page.locator(".scroller:focus-within").count())) await press(key);
    if (input !== undefined || key) chosen = await focusedLabel();
    if (digit) await press(`${digit}`);
    if (digit) typed.set(chosen, `${typed.get(chosen) ?? ""}${digit}`);
    if (notches)
      await page
        .locator(".scroller")
        .hover()
        .then(() => turnWheel(notches));
    if (bar !== undefined)
      await page
        .locator(".scroller")
        .evaluate((it, share) => it.scrollTo(0, it.scrollHeight * share), bar)
        .then(nextFrame);
    if (to)
      await setControl("#price [name=to]", { value: to }).then(() =>
        setControl("#price [name=from]", { value: from }),
      );
    if (isLive !== undefined) await setControl("#feed input", { checked: isLive });
  }

  const changes = await listChanges();
  const strays = changes.filter((change) => {
    const [label, value] = change.split(" is ");
    return !typed.get(label)?.includes(value);
  });
  expect([strays, changes.length > 10]).toEqual([[], true]);
}, 180_000);
