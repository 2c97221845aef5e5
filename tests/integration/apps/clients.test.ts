import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkDiagnosis, checkLikes, useApp, usePages, useServer } from "./app";
import { testBundleHasNoPanel, testPanelFindsMistake } from "./app";

const MISTAKE = { file: "src/cart.ts", trigger: /(session.init\(item\);)\s+trigger.*/ };
const onLoopback = (port) => ["--host", "127.0.0.1", "--port", port, "--strictPort"];
const vite = "node_modules/vite/bin/vite.js";

describe("angular", () => {
  const app = useApp("angular");
  testBundleHasNoPanel(app, "dist");

  describe("in production", () => {
    // Angular's builder brings Vite, which here only serves the built files.
    const preview = (port) => [
      vite,
      "preview",
      "--outDir",
      "dist/cart/browser",
      ...onLoopback(port),
    ];
    const visit = usePages(useServer(app, preview));

    test("a row follows its signal input", async () => {
      const visitor = await visit();
      const { page, shows } = visitor;
      await page.locator("li button").first().click();
      await shows(":is(li button, output)", ["tea × 2", "jam × 1", "Total: 11"]);
      await checkLikes(visitor);
      await shows("h2", ["tea × 2"]);
      await page.getByRole("radio", { name: "jam" }).check();
      await shows("h2", ["jam × 1"]);
      await page.getByRole("button", { name: "jam" }).click();
      await shows("h2", ["jam × 2"]);
      await checkDiagnosis(page);
      expect(visitor.warnings()).toEqual([]);
    });
  });

  describe("in development", () => {
    const serve = (port) => [
      "node_modules/@angular/cli/bin/ng.js",
      "serve",
      "--host",
      "127.0.0.1",
      "--port",
      port,
    ];
    const visit = usePages(useServer(app, serve, { isDevelopment: true }));
    testPanelFindsMistake(app, visit, { ...MISTAKE, click: "li button", component: "<app-row>" });
  });
});

describe("vite", () => {
  const app = useApp("vite");
  const visit = usePages(
    useServer(app, (port) => [vite, ...onLoopback(port)], { isDevelopment: true }),
  );
  testBundleHasNoPanel(app, "dist");

  test("after three edits to each kind of module, a click runs each listener once", async () => {
    const path = (file) => join(app.folder, "src", file);
    app.edit(
      "src/cart.ts",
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
    await page.waitForTimeout(2500);
    expect(visitor.warnings()).toEqual([]);
    expect(await page.evaluate(() => globalThis.isFirstLoad)).toBe(true);
  });

  testPanelFindsMistake(app, visit, { ...MISTAKE, click: "text=Add tea", component: "In List" });
});

describe("jest", () => {
  const app = useApp("jest");

  test("its tests pass, with nothing logged", async () => {
    const { stderr, stdout } = await app.npm("test");
    expect(stderr).toMatch(/Tests: +9 passed, 9 total/);
    expect(stdout + stderr).not.toContain("console.");
  });
});
