import { beforeEach, expect, test } from "vitest";
import { useBrowser, useVite } from "./browser";

const url = useVite("examples/iris/web");
const open = useBrowser();
let page;

beforeEach(async () => {
  page = await open(url());
  await page.getByRole("status").waitFor();
});

const views = async () => ({
  renders: await page.locator("#plot .renders, #table .renders").allTextContents(),
  points: await page.locator("circle").count(),
  rows: await page.locator("tbody tr").count(),
});
const UNTOUCHED = { renders: ["renders: 1", "renders: 1"], points: 30, rows: 30 };

test("by keyboard, a change refreshes nothing, and a trigger refreshes each view once", async () => {
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.getByText("150 rows × 2. The views have not been told.").waitFor();
  expect(await views()).toEqual(UNTOUCHED);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Space");
  await page.getByText("The views are up to date.").waitFor();
  expect(await views()).toEqual({ renders: ["renders: 2", "renders: 2"], points: 150, rows: 150 });
});

test("the panel warns of a missing trigger, and its timeline shows the one that comes", async () => {
  await page.getByRole("button", { name: "Change the data" }).click();
  await page.getByRole("button", { name: "2 problems" }).click();
  await page.getByText(/table-useWatch is stale: .* but "iris" did not fire/).waitFor();
  await page.getByRole("button", { name: "2. Trigger" }).click();
  await page.getByText("No problems").waitFor();
  await page.getByRole("tab", { name: "Timeline" }).click();
  const [first, ...runs] = await page.locator(".timeline code").allTextContents();
  expect([first, ...runs.sort()]).toEqual([
    "iris",
    "controls-useWatch",
    "plot-WatchController",
    "table-useWatch",
  ]);
});

test("the sliders give the right mean", async () => {
  await page.getByRole("slider", { name: "Rows" }).fill("100");
  await page.getByRole("slider", { name: "Multiplier" }).press("ArrowRight");
  await page.getByRole("button", { name: "Trigger" }).click();
  expect(await page.locator("#table p").textContent()).toBe("100 rows, mean sepal length 10.942");
});

test("typing into the middle of a controlled React input keeps the text and the caret", async () => {
  const input = page.getByLabel("Plot title");
  await input.fill("abcd");
  await input.evaluate((element) => element.setSelectionRange(2, 2));
  await page.keyboard.type("XYZ");
  expect(await input.evaluate((element) => [element.value, element.selectionStart])).toEqual([
    "abXYZcd",
    5,
  ]);
  expect(await page.locator("iris-title").textContent()).toBe("abXYZcd");
  expect(await views()).toEqual(UNTOUCHED);
});

test("text from the data stays text", async () => {
  const markup = "<b id=injected>bold</b>";
  await page.route(/iris\.csv/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: (await response.text()).replaceAll("setosa", markup) });
  });
  await page.reload();
  await page.getByLabel("Plot title").fill(markup);
  for (const selector of ["iris-title", ".legend li", "td:last-child"]) {
    expect(await page.locator(selector).first().textContent()).toBe(markup);
  }
  expect(await page.locator("#injected").count()).toBe(0);
});

test("one row is not called rows", async () => {
  await page.getByRole("slider", { name: "Rows" }).fill("1");
  await page.getByRole("button", { name: "Trigger" }).click();
  await page.getByText("The store holds 1 row ×").waitFor();
  await page.getByText("1 row, mean sepal length").waitFor();
});
