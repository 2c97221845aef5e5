// Installs, builds and serves a copy of an example app, as its user would.
import { execFile, fork } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, expect, inject, test, vi } from "vitest";
import { useBrowser } from "../browser/browser";
import { launchChromium } from "../browser/chromium.js";
import { freePort } from "../redis/redis-server.js";

const isOurs = (name) =>
  /^(npm_|VITEST|NODE_ENV$|TEST$|BASE_URL$|MODE$|DEV$|PROD$|SSR$)/.test(name) &&
  !name.startsWith("npm_config");
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOurs(name))),
  NEXT_TELEMETRY_DISABLED: "1",
  NUXT_TELEMETRY_DISABLED: "1",
  NG_CLI_ANALYTICS: "false",
  NO_COLOR: "1",
};

/** A diagnosis of the whole page from another copy of the package, so that a production build has one. */
const diagnoseThePage = buildSync({
  stdin: {
    resolveDir: ".",
    contents: `import { diagnose } from "gargoyle-flags/debug";
      globalThis.diagnosis = diagnose({ every: 200 });`,
  },
  tsconfigRaw: {},
  bundle: true,
  write: false,
}).outputFiles[0].text;

export const checkDiagnosis = (page) => page.evaluate(() => globalThis.diagnosis.check());

/** Installs and builds a copy of an example. */
export function useApp(name) {
  const folder = join(dirname(inject("tarball")), name);
  const npm = (...args) => promisify(execFile)("npm", args, { cwd: folder, env, maxBuffer: 1e8 });
  function edit(file, from, to) {
    const text = readFileSync(join(folder, file), "utf8");
    expect(text).toMatch(from);
    writeFileSync(join(folder, file), text.replace(from, to));
  }

  beforeAll(async () => {
    cpSync(join("examples", name), folder, {
      recursive: true,
      filter: (path) => !/node_modules/.test(path),
    });
    const quietly = ["--prefer-offline", "--no-audit", "--no-fund"];
    await npm("ci", ...quietly);
    await npm("install", ...quietly, inject("tarball"));
    await npm("run", "build", "--if-present").catch(({ stdout, stderr }) =>
      expect.fail(stdout + stderr),
    );
  });
  return { folder, npm, edit };
}

/** Vite bundles dependencies at the first visit, and fails the requests that are under way. */
async function warmUp(url) {
  const browser = await launchChromium();
  const page = await browser.newPage();
  async function visit() {
    await page.goto(url, { waitUntil: "networkidle" });
    await page.locator("gargoyle-devtools .corner").waitFor({ timeout: 5000 });
  }
  await vi.waitFor(visit, 120_000).finally(() => browser.close());
}

/** `command(port)` gives the script that serves the app, and its arguments. */
export function useServer(app, command, { path = "/", isDevelopment = false } = {}) {
  const server = { isDevelopment, url: "", process: undefined, output: "" };
  beforeAll(async () => {
    const port = await freePort();
    const [script, ...args] = command(`${port}`);
    const origin = `http://127.0.0.1:${port}`;
    server.url = origin + path;
    server.process = fork(script, args, {
      cwd: app.folder,
      env: { ...env, HOST: "127.0.0.1", PORT: `${port}`, ORIGIN: origin },
      execArgv: isDevelopment
        ? []
        : ["--expose-gc", "--require", join(process.cwd(), "tests/integration/apps/census.cjs")],
      silent: true,
      // A group of its own, as a development server starts others.
      detached: true,
    });
    for (const stream of [server.process.stdout, server.process.stderr])
      stream.on("data", (text) => (server.output += text));
    const isUp = async () =>
      expect((await fetch(server.url).catch(() => ({}))).ok, server.output).toBe(true);
    await vi.waitFor(isUp, { timeout: 120_000, interval: 500 });
    if (isDevelopment) await warmUp(server.url);
  });
  afterAll(async () => {
    if (server.process?.exitCode !== null) return;
    process.kill(-server.process.pid, "SIGKILL");
    await once(server.process, "exit");
  });
  return server;
}

export function testBundleHasNoPanel(app, output) {
  test("the production bundle does not hold the panel", () => {
    const folder = join(app.folder, output);
    const scripts = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".js"));
    const code = scripts.map((name) => readFileSync(join(folder, name), "utf8")).join();
    expect([/UNKNOWN_FLAG/.test(code), /MISSED_TRIGGER|gargoyle-devtools/.test(code)]).toEqual([
      true,
      false,
    ]);
  });
}

/** Takes a trigger out for good, so it comes last. `click` is of something that needs that trigger. */
export function testPanelFindsMistake(app, visit, { file, trigger, click, component }) {
  test("the panel is silent, and reports a trigger that is taken out", async () => {
    const before = await visit();
    await before.page.locator(click).first().click();
    await before.page.waitForTimeout(2500);
    await before.page.getByRole("button", { name: "0 problems" }).waitFor();
    expect(before.warnings()).toEqual([]);
    await before.page.close();

    app.edit(file, trigger, "$1");
    await vi.waitFor(async () => {
      const { page } = await visit();
      await page.locator(click).first().click();
      await page.getByRole("button", { name: /[1-9] problem/ }).click({ timeout: 8000 });
      expect((await page.locator(".problems p").allTextContents()).join()).toMatch(component);
    }, 90_000);
  });
}

/** Returns a function that opens the app as `user`, and waits until `isReady` holds in the page. It may log no error. */
export function usePages(server, isReady?) {
  const open = useBrowser();
  return async (user = "guest") => {
    const logs = [];
    const page = await open(server.url, async (page) => {
      await page
        .context()
        .addCookies([{ name: "user", value: user, url: new URL(server.url).origin }]);
      // A development build has the panel's.
      if (!server.isDevelopment) await page.addInitScript(diagnoseThePage);
      page.on("console", (message) => logs.push(`${message.type()}: ${message.text()}`));
    });
    const shows = (selector, texts) =>
      expect
        .poll(
          async () =>
            (await page.locator(`${selector}:visible`).allTextContents()).map((text) =>
              text.trim(),
            ),
          { timeout: 20_000 },
        )
        .toEqual(texts);
    const warnings = () => logs.filter((line) => line.startsWith("warning"));
    await page.waitForLoadState("networkidle");
    if (server.isDevelopment) await page.locator("gargoyle-devtools .corner").waitFor();
    if (isReady) await page.waitForFunction(isReady);
    return { page, shows, logs, warnings };
  };
}

/** Two components have a scope each, with its own flag and ids. */
export async function checkLikes({ page, shows }) {
  const buttons = page.locator("[id^=likes]:visible");
  await buttons.first().click();
  await shows("[id^=likes]", ["Likes: 1", "Likes: 0"]);
  expect(new Set(await buttons.evaluateAll((all) => all.map(({ id }) => id))).size).toBe(2);
}
