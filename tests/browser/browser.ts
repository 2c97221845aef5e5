import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { createServer } from "vite";
import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  );
  const path = process.env.CHROMIUM_PATH ?? onPath.find(existsSync);
  if (!path) throw new Error("Put chromium on PATH, or set CHROMIUM_PATH");
  return path;
}

/** Serves `root` with Vite, on loopback, and returns a getter for its address. */
export function useVite(root) {
  let server;
  beforeAll(async () => {
    const cacheDir = join(process.cwd(), "node_modules/.cache", root);
    server = await createServer({
      root,
      cacheDir,
      logLevel: "error",
      server: { host: "127.0.0.1", port: 0 },
    });
    await server.listen();
  });
  afterAll(() => server?.close());
  return () => server.resolvedUrls.local[0];
}

/** Returns a function that opens a tab. A test's tabs share a profile, and may log no error. */
export function useBrowser() {
  let browser, profile;
  const errors = [];
  beforeAll(async () => {
    const args = [
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
    ];
    browser = await chromium.launch({ executablePath: findChromium(), args });
  });
  beforeEach(async () => void (profile = await browser.newContext()));
  afterEach(async () => {
    await profile.close();
    expect(errors.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  return async (url, prepare?) => {
    const page = await profile.newPage();
    await prepare?.(page);
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(url);
    return page;
  };
}
