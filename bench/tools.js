import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** Runs a script of this folder in a fresh process, and returns the JSON that it prints. */
export function inProcess(script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const argv = ["--expose-gc", path, ...args.map(String)];
  const env = { ...process.env, NODE_ENV: "production" };
  return JSON.parse(execFileSync(process.execPath, argv, { encoding: "utf8", env }));
}

/** A script of this folder as a page's production bundle. */
export function bundlePage(script) {
  return buildSync({
    entryPoints: [fileURLToPath(new URL(script, import.meta.url))],
    define: { "process.env.NODE_ENV": '"production"' },
    // The project's tsconfig would point the package's name at its source.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    write: false,
  }).outputFiles[0].text;
}

/** The least of each figure among some results. Noise only ever adds time. */
export function least(results) {
  const leastOf = (figure) => [figure, Math.min(...results.map((result) => result[figure]))];
  return Object.fromEntries(Object.keys(results[0]).map(leastOf));
}

/** Runs a script with each list of arguments in turn, three times over, and keeps the least figures. */
export function bestOfProcesses(script, cases) {
  const rounds = [1, 2, 3].map(() => cases.map((args) => inProcess(script, ...args)));
  return cases.map((_, at) => least(rounds.map((round) => round[at])));
}

/** The fastest run of `action` in a second, of at least three, in milliseconds. `prepare` is not timed. */
export async function fastest(action, prepare) {
  const samples = [];
  for (const end = performance.now() + 1000; samples.length < 3 || performance.now() < end;) {
    const input = prepare?.();
    const start = performance.now();
    await action(input);
    samples.push(performance.now() - start);
  }
  return Math.min(...samples);
}

export const rounded = (value) => Number(value.toPrecision(3)).toLocaleString("en");

export function printTable(header, rows) {
  const lines = [header, header.map(() => "---"), ...rows];
  console.log(`${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n`);
}

/** An isolated page has a clock of 5 µs, and not of 100. Its one request is answered here. */
export async function openIsolatedPage(browser, body = "<!doctype html>") {
  const page = await browser.newPage();
  const headers = {
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Embedder-Policy": "require-corp",
  };
  await page.route("**/*", (route) => route.fulfill({ contentType: "text/html", body, headers }));
  await page.goto("http://localhost/");
  return page;
}
