// A table of 1,000 rows in React's production build in Chromium, beside zustand.
import { launchChromium } from "../tests/integration/browser/chromium.js";
import { bundlePage, least, openIsolatedPage, printTable, rounded } from "./tools.js";

const VARIANTS = { snapshot: "`useSnapshot`", rowFlags: "A flag for each row", zustand: "zustand" };
const OPERATIONS = {
  create: "Create",
  edit: "Edit every tenth",
  choose: "Choose one",
  swap: "Swap two",
  remove: "Remove one",
};

const content = bundlePage("table-page.js");
const browser = await launchChromium();

async function openPage() {
  const page = await openIsolatedPage(browser);
  await page.addScriptTag({ content });
  return page;
}

const samples = Object.fromEntries(Object.keys(VARIANTS).map((variant) => [variant, []]));
for (let round = 0; round < 10; round++) {
  const pages = {};
  for (const variant in samples) pages[variant] = await openPage();
  // In turn, so that a slow spell of the machine falls on all alike.
  for (let time = 0; time < 3; time++) {
    for (const variant in samples)
      samples[variant].push(
        await pages[variant].evaluate((name) => globalThis.sample(name), variant),
      );
  }
  for (const variant in samples) await pages[variant].close();
}
await browser.close();

for (const [part, title] of Object.entries({ frame: "Whole frame", script: "Script alone" })) {
  const cell = (variant, operation) => {
    const [own, theirs] = [variant, "zustand"].map(
      (each) => least(samples[each])[`${operation} ${part}`],
    );
    return variant === "zustand"
      ? rounded(own)
      : `${rounded(own)} (× ${(own / theirs).toFixed(2)})`;
  };
  printTable(
    [`${title}, ms`, ...Object.values(VARIANTS)],
    Object.entries(OPERATIONS).map(([operation, name]) => [
      name,
      ...Object.keys(VARIANTS).map((variant) => cell(variant, operation)),
    ]),
  );
}
