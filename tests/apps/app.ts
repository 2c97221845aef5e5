// Installs, builds and serves a copy of an example app, as its user would.
import { execFile, fork } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, expect, inject, vi } from "vitest";
import shortNames from "../../short-names.json";
import { useBrowser } from "../browser/browser";
import { freePort } from "../remote/redis/redis-server.js";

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

/** Starts `diagnose` on each root session of a page, found as census.cjs does. It warns of problems. */
const diagnoseEachSession = buildSync({
  stdin: {
    resolveDir: ".",
    contents: `import { diagnose } from "gargoyle-flags/debug";
      const { defineProperty } = Object;
      globalThis.diagnoses = [];
      Object.defineProperty = (target, key, descriptor) => {
        const isRoot = key === "id" && target[Symbol.toStringTag] === "Session" && !target.${shortNames._parent};
        if (isRoot) diagnoses.push(diagnose(target, { every: 50 }));
        return defineProperty(target, key, descriptor);
      };`,
  },
  tsconfigRaw: {},
  bundle: true,
  write: false,
}).outputFiles[0].text;

/** Checks now, and resolves to the number of sessions that were checked. */
export const checkDiagnoses = (page) =>
  page.evaluate(() => globalThis.diagnoses.map(({ check }) => check()).length);

/** `serve(port)` gives the script that serves the app, and its arguments. */
export function useApp(name, serve?) {
  const folder = join(dirname(inject("tarball")), name);
  const npm = (...args) => promisify(execFile)("npm", args, { cwd: folder, env, maxBuffer: 1e8 });
  const app = { folder, npm, url: "", server: undefined, output: "" };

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
    if (!serve) return;

    const port = await freePort();
    const [script, ...args] = serve(`${port}`);
    app.url = `http://127.0.0.1:${port}`;
    app.server = fork(script, args, {
      cwd: folder,
      env: { ...env, HOST: "127.0.0.1", PORT: `${port}` },
      execArgv: ["--expose-gc", "--require", join(process.cwd(), "tests/apps/census.cjs")],
      silent: true,
    });
    for (const stream of [app.server.stdout, app.server.stderr])
      stream.on("data", (text) => (app.output += text));
    await vi.waitFor(() => fetch(app.url).catch(() => expect.fail(app.output)), {
      timeout: 60_000,
      interval: 200,
    });
  });
  afterAll(async () => {
    if (app.server?.kill("SIGKILL")) await once(app.server, "exit");
  });
  return app;
}

/** Returns a function that opens the app as `user`. The page may log no warning. */
export function usePages(app) {
  const open = useBrowser();
  return async (user = "guest") => {
    const logs = [];
    const page = await open(app.url, async (page) => {
      await page.context().addCookies([{ name: "user", value: user, url: app.url }]);
      await page.addInitScript(diagnoseEachSession);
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
    return { page, shows, logs, warnings };
  };
}

/** What every app with a page shows: a click on a row updates both views, and scopes stay apart. */
export async function checkCart({ page, shows, warnings }, rowsAfter, totalAfter) {
  await page.locator("li button").first().click();
  await shows("li button", rowsAfter);
  await shows("output", [`Total: ${totalAfter}`]);
  await page.locator("[id^=likes]:visible").first().click();
  await shows("[id^=likes]", ["Likes: 1", "Likes: 0"]);
  const ids = await page
    .locator("[id^=likes]:visible")
    .evaluateAll((all) => all.map(({ id }) => id));
  expect(await checkDiagnoses(page)).toBeGreaterThan(0);
  expect([new Set(ids).size, warnings()]).toEqual([2, []]);
}
