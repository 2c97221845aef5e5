// React's production build in Chromium, beside zustand.
import { launchChromium } from "../tests/integration/browser/chromium.js";
import { bundlePage, least, printTable, rounded } from "./tools.js";

const VARIANTS = {
  listed: "`useWatch(row, read)`",
  "function-first": "`useWatch(read)`",
  zustand: "zustand",
};

const content = bundlePage("react-page.js");

const browser = await launchChromium("--js-flags=--expose-gc");

async function measure(isProvided) {
  const samples = Object.fromEntries(Object.keys(VARIANTS).map((variant) => [variant, []]));
  for (let round = 0; round < 3; round++) {
    for (const variant in samples) {
      const page = await browser.newPage();
      await page.addScriptTag({ content });
      for (let time = 0; time < 20; time++) {
        const sample = (length) =>
          page.evaluate((args) => globalThis.sample(...args), [variant, isProvided, length]);
        // In one long list, most of an edit is React's own walk along the siblings.
        samples[variant].push({
          ...(await sample(5000)),
          editInShortLists: (await sample(100)).edit,
        });
      }
      await page.close();
    }
  }
  return samples;
}

for (const [setting, isProvided] of Object.entries({ "no provider": false, "a provider": true })) {
  const samples = await measure(isProvided);
  const cell = (variant, figure) => {
    const [own, theirs] = [variant, "zustand"].map((each) => least(samples[each])[figure]);
    return `${rounded(own)} ms (× ${(own / theirs).toFixed(2)})`;
  };
  printTable(
    [`5,000 components, ${setting}`, "Mount", "One edit, in one list", "One edit, in lists of 100"],
    Object.entries(VARIANTS).map(([variant, title]) => [
      title,
      cell(variant, "mount"),
      cell(variant, "edit"),
      cell(variant, "editInShortLists"),
    ]),
  );
}
await browser.close();
