import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkCart, checkDiagnoses, useApp, usePages } from "./app";

const onLoopback = (port) => ["--host", "127.0.0.1", "--port", port, "--strictPort"];
const vite = "node_modules/vite/bin/vite.js";

describe("angular", () => {
  // Angular's builder brings Vite, which here only serves the built files.
  const app = useApp("angular", (port) => [
    vite,
    "preview",
    "--outDir",
    "dist/cart/browser",
    ...onLoopback(port),
  ]);
  const visit = usePages(app);

  test("a row follows its signal input", async () => {
    const visitor = await visit();
    const { page, shows } = visitor;
    await checkCart(visitor, ["tea × 2", "jam × 1"], 11);
    await shows("h2", ["tea × 2"]);
    await page.getByRole("radio", { name: "jam" }).check();
    await shows("h2", ["jam × 1"]);
    await page.getByRole("button", { name: "jam" }).click();
    await shows("h2", ["jam × 2"]);
  });
});

describe("vite", () => {
  const app = useApp("vite", (port) => [vite, ...onLoopback(port)]);
  const visit = usePages(app);

  test("after three edits to each kind of module, a click runs each listener once", async () => {
    const path = (file) => join(app.folder, "src", file);
    const edit = (file, from, to) =>
      writeFileSync(path(file), readFileSync(path(file), "utf8").replace(from, to));
    edit(
      "cart.ts",
      "  return {",
      '  session.on("cart", () => console.log("Store heard"));\n  return {',
    );
    const visitor = await visit();
    const { page, shows, logs } = visitor;
    await page.evaluate(() => (globalThis.isFirstLoad = true));
    await page.locator("[id^=likes]").last().click();

    for (const file of Array(3).fill(["cart.ts", "views.tsx", "autosave.ts"]).flat()) {
      const mark = `edit ${logs.length}`;
      appendFileSync(path(file), `console.log("${mark}");\n`);
      await expect.poll(() => logs, { timeout: 20_000 }).toContain(`log: ${mark}`);
      // React applies a refresh after a short pause.
      await page.waitForTimeout(300);
    }
    logs.length = 0;
    await page.getByText("Add tea").click();
    await shows(":is(li, output, small)", ["tea × 1", "Total: 2", "Toasts: 1"]);
    expect(logs.toSorted()).toEqual(["log: Saved a total of 2", "log: Store heard"]);
    await page.locator("[id^=likes]").last().click();
    await shows("[id^=likes]", ["Likes: 0", "Likes: 2"]);
    expect(await checkDiagnoses(page)).toBe(1);
    expect(await page.evaluate(() => globalThis.isFirstLoad)).toBe(true);
  });
});

describe("jest", () => {
  const app = useApp("jest");

  test("its tests pass, with nothing logged", async () => {
    const { stderr, stdout } = await app.npm("test");
    expect(stderr).toMatch(/Tests: +7 passed, 7 total/);
    expect(stdout + stderr).not.toContain("console.");
  });
});
