import { beforeEach, expect, test } from "vitest";
import { useBrowser, useVite } from "./browser";

const url = useVite("examples/dashboard");
const open = useBrowser();
let page, warnings;

beforeEach(async () => {
  warnings = [];
  page = await open(url(), (each) =>
    each.on("console", (message) => message.type() === "warning" && warnings.push(message.text())),
  );
  await page.getByRole("button", { name: "0 problems" }).waitFor();
});

const textOf = (selector) =>
  expect.poll(() => page.locator(selector).first().textContent(), { timeout: 10_000 });
const field = (name) => page.locator(`form [name=${name}]`).first();
const openOrder = (number) => page.getByRole("button", { name: `#${number}`, exact: true }).click();
async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}
const countDraws = () =>
  page
    .locator("main > section")
    .evaluateAll((parts) =>
      Object.fromEntries(
        parts.map((part) => [
          part.id,
          Number(part.querySelector(".draws").textContent.replace(/\D/g, "")),
        ]),
      ),
    );

async function drag(id, from, to) {
  const { x, y, width } = await page.locator(`#${id} canvas`).boundingBox();
  await page.mouse.move(x + width * from, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + width * to, y + 20, { steps: 5 });
  await page.mouse.up();
}

test.each([false, true])(
  "the panel is silent through a whole tour (with the feed: %s)",
  async (isLive) => {
    await page.getByRole("switch").setChecked(isLive);
    const steps = [
      () =>
        Promise.all(
          [0, 1].map((at) => page.locator("tbody button").nth(at).dispatchEvent("click")),
        ),
      () => page.getByLabel("Rank by").first().selectOption("minutes"),
      () =>
        field("price")
          .fill("999")
          .then(() => press("Enter")),
      () =>
        field("price")
          .fill("99")
          .then(() => press("Enter")),
      () => drag("price", 0.2, 0.9).then(() => drag("minutes", 0.59, 0.21)),
      () => page.getByRole("combobox", { name: "City" }).selectOption("Lyon"),
      () => page.locator(".scroller").evaluate((element) => element.scrollTo(0, 90_000)),
      () => page.getByRole("button", { name: /Undo/ }).click(),
      () => page.getByRole("button", { name: "Close" }).first().click(),
    ];
    for (const step of steps) {
      await step();
      // Two checks in a row must see a change before it is reported.
      await page.waitForTimeout(isLive ? 1100 : 2200);
    }
    await textOf("#minutes .range").toBe("24 to 71");
    await page.getByRole("button", { name: "0 problems" }).click();
    await page.getByRole("tab", { name: "Problems" }).click();
    await textOf(".covered").toBe("The last check covered 0 views and 12 derived values.");
    await textOf(".unchecked code").toBe("emptyInbox");
    await textOf(".total").toMatch(
      isLive ? /of 1,00\d,(?!000)|of 1,0[1-9]/ : "of 1,000,000 orders",
    );
    expect(warnings).toEqual([]);
  },
  120_000,
);

test("by keyboard alone: filter, brush, edit, scroll, open and close a panel, and undo", async () => {
  await press("Tab", "ArrowDown", "ArrowUp", "Tab", "Tab", "Tab", "ArrowRight");
  await textOf("#price .range").toBe("2 to 119");
  await press("Tab", "Tab", "Enter", "Tab", "Tab", "Tab", "Tab", "Enter");
  await textOf("#details h3").toBe("Order #1");
  await press("ArrowDown");
  await textOf("#details .rank").toMatch(/^Slower/);
  await press("Tab", "7", "Enter", "Shift+Tab", "Shift+Tab", "Enter", "ArrowDown");
  await textOf("tbody .price").toBe("7");
  expect(await page.locator("#details section").count()).toBe(0);

  const before = await countDraws();
  await press("PageDown", ...Array(9).fill("ArrowDown"));
  await textOf("#table .range").toBe("12 to 21 of 1,000,000");
  await page.waitForTimeout(100);
  expect(await countDraws()).toEqual({ ...before, table: before.table + 2 });
  await page.getByRole("button", { name: "Undo (1)" }).press("Enter");
  await textOf("#undo button").toBe("Nothing to undo");
});

test("after the feed has run, the table scrolls to its last row", async () => {
  await page.getByRole("switch").check();
  await textOf(".total").not.toBe("of 1,000,000 orders");
  await page.getByRole("switch").uncheck();
  await page.waitForTimeout(500);
  await page.locator(".scroller").evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await textOf("#table .range").toMatch(/to ([\d,]+) of \1$/);
});

test("on a narrow screen nothing overflows", async () => {
  await page.setViewportSize({ width: 340, height: 700 });
  await page.locator("tbody button").first().click();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
});

test("with the feed on, the panel keeps an edit's story, counts real runs, and loses no entry", async () => {
  await page.getByRole("switch").check();
  await openOrder(1);
  await field("price").fill("9");
  await page.getByRole("button", { name: "0 problems" }).click();
  await page.getByRole("button", { name: "Save" }).click();
  await textOf("#undo button").toBe("Undo (1)");
  await page.getByRole("tab", { name: "Timeline" }).click();
  await page.waitForTimeout(3000);
  await page.getByRole("switch").uncheck();
  await page.waitForTimeout(600);

  const counts = await page.locator(".timeline .counts small").allTextContents();
  const runs = counts.reduce((sum, text) => sum + Number(/ran (\d+)/.exec(text)[1]), 0);
  // It is drawn once at the start, and once for the edit.
  expect(runs).toBe((await countDraws()).summary - 2);
  const story = page.locator(".timeline > li", { hasText: /^triggerpriceby write/ });
  expect((await story.locator("code").allTextContents()).join(" ")).toBe(
    "price price countBins summary summariseMatches matchOrders table readVisibleRows drawDetail readDetail",
  );

  await page.evaluate(() => scrollTo(0, 1e6));
  const [table, frame] = await Promise.all(
    ["#table", ".frame"].map((each) => page.locator(each).boundingBox()),
  );
  expect(table.y + table.height).toBeLessThanOrEqual(frame.y);
});
