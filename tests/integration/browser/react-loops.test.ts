/* global fixture */
// Loops of renders, in production React. A test's `act` would hide them.
import { beforeAll, describe, expect, test } from "vitest";
import { bundleForProduction, named } from "../../adapters/load";
import { useBrowser } from "./browser";

const open = useBrowser();
const COMPARING = ["listed", "primitive", "function-first", "derived"];
const WHEN = ["effect", "layout effect", "ref callback"];
const withEffects = COMPARING.flatMap((kind) => WHEN.map((when) => ({ kind, when })));

describe.each(named("react"))("React $major", (framework) => {
  let content;
  beforeAll(async () => void (content = await bundleForProduction(framework, "./loops")));

  async function mount(name, options) {
    const page = await open("about:blank");
    const warnings = [];
    page.on("console", (message) => message.type() === "warning" && warnings.push(message.text()));
    await page.addScriptTag({ content });
    await page.evaluate((args) => fixture.mount(...args), [name, options]);
    /** Waits until nothing renders or loads any more. */
    async function countsAtRest() {
      let last;
      const hasMoved = async () => {
        const before = last;
        last = await page.evaluate(() => JSON.stringify(fixture.counts));
        return last !== before;
      };
      await expect.poll(hasMoved, { interval: 80, timeout: 5000 }).toBe(false);
      return JSON.parse(last);
    }
    return { page, warnings, countsAtRest };
  }

  async function typeInTheMiddle(page) {
    const input = page.locator("input");
    await input.focus();
    await input.evaluate((element) => element.setSelectionRange(2, 2));
    await page.keyboard.type("XYZ");
    const state = await input.evaluate((element) => [element.value, element.selectionStart]);
    expect(state).toEqual(["abXYZcd", 5]);
  }

  test.each(withEffects)(
    "a $kind view renders once, and once for each key, though a child's $when triggers",
    async (options) => {
      const { page, countsAtRest } = await mount("child", options);
      expect((await countsAtRest()).renders).toBe(1);
      await typeInTheMiddle(page);
      expect((await countsAtRest()).renders).toBe(4);
    },
  );

  test.each(WHEN)("a child's %s that changes the data brings one more render", async (when) => {
    const { countsAtRest } = await mount("child", { kind: "derived", when, width: 20 });
    expect((await countsAtRest()).renders).toBe(2);
  });

  test.each(withEffects)(
    "a $kind view whose own $when triggers lets the user type in another component",
    async (options) => {
      const { page, countsAtRest } = await mount("neighbour", options);
      await typeInTheMiddle(page);
      expect((await countsAtRest()).renders).toBe(4);
      expect(await page.textContent("p")).toBe("abXYZcd");
    },
  );

  test.each(
    [...COMPARING, "useWatch"].flatMap((kind) =>
      [false, true].map((isCounting) => ({ kind, isCounting })),
    ),
  )(
    "an inline load below a $kind view settles (each load differs: $isCounting)",
    async (options) => {
      const { page, warnings, countsAtRest } = await mount("inlineLoad", options);
      const { loads } = await countsAtRest();
      expect(await page.textContent("p")).toBe("loaded");
      const goesRound =
        options.kind === "useWatch" || (options.isCounting && options.kind !== "primitive");
      expect(warnings).toEqual(
        goesRound ? [expect.stringContaining("useLoad has stopped a loop")] : [],
      );
      expect(loads).toBeLessThanOrEqual(goesRound ? 12 : 2);
    },
  );

  test.each(
    ["useWatch", "derived"].flatMap((kind) =>
      ["esm", "cjs"].flatMap((copy) => [false, true].map((isNested) => ({ kind, copy, isNested }))),
    ),
  )(
    "a suspended transition comes to rest beside a $kind view of the $copy copy (nested value: $isNested)",
    async (options) => {
      const { page, warnings, countsAtRest } = await mount("transition", options);
      await page.getByText("loaded").waitFor();
      const { loads } = await countsAtRest();
      const goesRound = options.isNested && options.kind === "useWatch";
      expect(warnings).toEqual(
        goesRound ? [expect.stringContaining("useLoad has stopped a loop")] : [],
      );
      expect(loads).toBeLessThan(goesRound ? 50 : 6);
      await page.evaluate("openGate()");
      await page.getByText("page").waitFor();
      expect(await page.textContent("p")).toBe("loaded");
    },
  );
});
