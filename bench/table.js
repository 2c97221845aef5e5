// A table of 1,000 rows in React's production build in Chromium, beside zustand.
import { launchChromium } from "../tests/browser/chromium.js";
import { bundlePage, least, printTable, rounded } from "./tools.js";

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
const samples = Object.fromEntries(Object.keys(VARIANTS).map((variant) => [variant, []]));
for (let round = 0; round < 4; round++) {
  for (const variant in samples) {
    const page = await browser.newPage();
    await page.addScriptTag({ content });
    for (let time = 0; time < 3; time++)
      samples[variant].push(await page.evaluate((name) => globalThis.sample(name), variant));
    await page.close();
  }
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
