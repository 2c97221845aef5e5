import { launchChromium } from "../tests/integration/browser/chromium.js";
import { bundlePage, median, printTable, rounded } from "./tools.js";

const content = bundlePage("devtools-page.js");
const browser = await launchChromium();

/** A row of the median figures of three fresh pages. */
async function measure(title, name, ...args) {
  const results = [];
  while (results.length < 3) {
    const page = await browser.newPage();
    await page.addScriptTag({ content });
    results.push(
      await page.evaluate(([key, ...rest]) => globalThis[key](...rest), [name, ...args]),
    );
    await page.close();
  }
  return [
    title,
    ...Object.keys(results[0]).map((figure) =>
      rounded(median(results.map((each) => each[figure]))),
    ),
  ];
}

printTable(
  ["`diagnose` on", "Reading and copying, ms", "One check, ms", "Longest frame, ms"],
  [
    await measure("1,000 views of 100 rows each", "measureDiagnose", 1000, 100, false),
    await measure("1,000 views of the same 100 rows", "measureDiagnose", 1000, 100, true),
    await measure("One view of 100,000 rows", "measureDiagnose", 1, 100_000, true),
  ],
);
printTable(
  ["100,000 rows behind 100 derived values", "Share of the time, %", "Longest frame, ms"],
  [
    await measure("Each is a total", "measureDerived", false),
    await measure("Each is a list of 1,000 rows", "measureDerived", true),
  ],
);
printTable(
  ["A flag and a derived value for each row", "One check, ms", "Longest frame, ms"],
  [
    await measure("5,000 rows", "measureGraph", 5000),
    await measure("20,000 rows", "measureGraph", 20_000),
  ],
);
printTable(
  [
    "The panel, at 10,000 flags and 1,000 triggers a second",
    "Frames a second",
    "Longest frame, ms",
  ],
  [await measure("Flags", "measurePanel", 0), await measure("Timeline", "measurePanel", 1)],
);
printTable(
  ["One trigger of a flag with 5,000", "With no panel, ms", "With the panel, ms"],
  [
    await measure("Observers", "measureFeed", false),
    await measure("Derived values", "measureFeed", true),
  ],
);
await browser.close();
