import { join } from "node:path";
import { createServer } from "vite";
import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";
import { launchChromium } from "./chromium.js";

/** Serves `root` with Vite, on loopback, and returns a getter for its address. */
export function useVite(root, serverOptions?) {
  let server;
  beforeAll(async () => {
    const cacheDir = join(process.cwd(), "node_modules/.cache", root);
    server = await createServer({
      root,
      cacheDir,
      logLevel: "error",
      server: { host: "127.0.0.1", port: 0, ...serverOptions },
    });
    await server.listen();
  });
  afterAll(() => server?.close());
  return () => server.resolvedUrls.local[0];
}

/** Returns a function that opens a tab. A test's tabs share a profile, and may log no error but an `expected` one. */
export function useBrowser() {
  let browser, profile;
  const errors = [];
  beforeAll(async () => void (browser = await launchChromium()));
  beforeEach(async () => void (profile = await browser.newContext()));
  afterEach(async () => {
    await profile.close();
    expect(errors.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  return async (url, prepare?, expected?) => {
    const page = await profile.newPage();
    await prepare?.(page);
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => {
      if (message.type() === "error" && !expected?.test(message.text()))
        errors.push(message.text());
    });
    await page.goto(url);
    return page;
  };
}
