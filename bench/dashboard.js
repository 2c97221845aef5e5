// The dashboard's million rows in Chromium, beside the same functions called by hand in the same order.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { launchChromium } from "../tests/integration/browser/chromium.js";
import { bundlePage, least, openIsolatedPage, printTable, rounded } from "./tools.js";

const read = (name) =>
  readFileSync(new URL(`../examples/dashboard/${name}`, import.meta.url), "utf8");
const html = read("index.html").replace(/<(script|link rel="stylesheet").*/g, "");
const content = bundlePage("dashboard-page.js");
const browser = await launchChromium();

async function openPage() {
  const page = await openIsolatedPage(browser, html);
  await page.addStyleTag({ content: read("style.css") });
  await page.addScriptTag({ content });
  return page;
}

const samples = { flags: [], byHand: [] };
for (let round = 0; round < 3; round++) {
  // Both in one page and in turn, so that they run the same compiled code.
  const page = await openPage();
  const results = new Set();
  for (let time = 0; time < 6; time++) {
    for (const variant in samples) {
      const { times, shown } = await page.evaluate((name) => globalThis.sample(name), variant);
      samples[variant].push(times);
      results.add(shown);
    }
  }
  assert.equal(results.size, 1, "The two variants show different things");
  await page.close();
}

const [flags, byHand] = [least(samples.flags), least(samples.byHand)];
printTable(
  ["A million rows, script time", "With flags, ms", "By hand, ms", "Ratio"],
  Object.entries({ brush: "One brush step", edit: "One Save" }).map(([key, title]) => [
    title,
    rounded(flags[key]),
    rounded(byHand[key]),
    (flags[key] / byHand[key]).toFixed(2),
  ]),
);

const page = await openPage();
const longest = await page.evaluate(() => globalThis.findLongestFrame(15));
console.log(
  `The longest frame, with the panel open and the feed running: ${rounded(longest)} ms\n`,
);
await browser.close();
