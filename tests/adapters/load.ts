// Bundles a fixture as an app would: the built package, the real framework and its own compiler.
import { createHash, randomUUID } from "node:crypto";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute, join } from "node:path";
import { Script } from "node:vm";
import { build } from "esbuild";
import { inject } from "vitest";

const root = process.cwd();
const FRAMEWORK_IMPORT =
  /^(p?react|react-dom|svelte|solid-js|@solidjs\/web|@angular\/[\w-]+)(\/|$)/;

const CURRENT = [
  { name: "react", peer: "react", major: 19, rendersOnServer: true },
  { name: "preact", peer: "preact", major: 11, rendersOnServer: true },
  { name: "vue", peer: "vue", major: 3, rendersOnServer: true },
  { name: "svelte", peer: "svelte", major: 5, rendersOnServer: true },
  { name: "solid", peer: "solid-js", major: 1, rendersOnServer: true },
  { name: "angular", peer: "@angular/core", major: 21 },
  { name: "lit", peer: "lit", major: 3 },
].map((framework) => ({ ...framework, home: root }));

export const current = (name) => CURRENT.find((framework) => framework.name === name);

/** Each version that the root does not have is a package of its own. */
const inVersion = (name, version) => ({
  ...current(name),
  major: Math.floor(version),
  home: join(root, `tests/integration/majors/${name}-${version}`),
});

const OTHERS = [
  inVersion("react", 18),
  inVersion("preact", 10),
  inVersion("svelte", 4),
  inVersion("solid", 2),
  inVersion("angular", 22),
  inVersion("angular", 19),
];

const majors = process.env.MAJORS ?? "current";

export const ALL_MAJORS = [...CURRENT, ...OTHERS];

/** Those that this run tests. */
export const frameworks = { current: CURRENT, other: OTHERS, all: ALL_MAJORS }[majors];

/** Only one suite runs on it. */
export const olderSvelte =
  majors === "current" ? [] : [{ ...inVersion("svelte", 5.56), isOlder: true }];

/** Those of this run that have one of the names, such as "react" or "react 19". */
export const named = (...names) =>
  frameworks.filter(
    ({ name, major }) => names.includes(name) || names.includes(`${name} ${major}`),
  );

const SNAPSHOT_NAMES = {
  useWatch: "useSnapshot",
  watchStore: "snapshotStore",
  createWatch: "createSnapshot",
  injectWatch: "injectSnapshot",
  WatchController: "SnapshotController",
  // A page can define each custom element only once.
  "x-": "snapshot-",
};
const WATCH_NAMES = new RegExp(`\\b(${Object.keys(SNAPSHOT_NAMES).join("|")})\\b`, "g");

/** The same frameworks, whose fixtures call the snapshot function wherever they name the watch one. */
export const comparing = (list) => list.map((each) => ({ ...each, compares: true }));

/** Each framework with its watch views, and again with its snapshot views. */
export const inBothKinds = (list) => [...list, ...comparing(list)];

function compileVue(code, id, require) {
  const { compileScript, compileTemplate, parse } = require("vue/compiler-sfc");
  const { descriptor } = parse(code);
  if (descriptor.scriptSetup)
    return compileScript(descriptor, { id, inlineTemplate: true }).content;
  const script = compileScript(descriptor, { id, genDefaultAs: "options" });
  const template = compileTemplate({ id, filename: id, source: descriptor.template.content });
  return `${script.content}\n${template.code}\nexport default { ...options, render };`;
}

function compile(filename, { name, major, compares }, require, server) {
  const source = readFileSync(filename, "utf8");
  const code = compares ? source.replace(WATCH_NAMES, (word) => SNAPSHOT_NAMES[word]) : source;
  const babel = (options) =>
    require("@babel/core").transformSync(code, {
      filename,
      parserOpts: { plugins: ["jsx"] },
      ...options,
    }).code;
  const generate = server ? "ssr" : "dom";
  if (filename.endsWith(".svelte")) {
    const target = major === 4 ? generate : server ? "server" : "client";
    return require("svelte/compiler").compile(code, { filename, generate: target }).js.code;
  }
  if (filename.endsWith(".vue")) return compileVue(code, filename, require);
  if (filename.endsWith("compiled.jsx")) {
    return babel({ plugins: [["babel-plugin-react-compiler", { panicThreshold: "all_errors" }]] });
  }
  if (name !== "solid" || filename.endsWith(".js")) return code;
  return major === 1
    ? babel({ presets: [["babel-preset-solid", { generate }]] })
    : babel({ plugins: [[require.resolve("@solidjs/babel-plugin"), { generate }]] });
}

async function bundle(framework, require, server, file) {
  const { name, major, home, mode = "development" } = framework;
  const plugin = {
    name: "framework",
    setup({ onResolve, onLoad, resolve }) {
      onResolve({ filter: FRAMEWORK_IMPORT }, ({ path, kind, pluginData }) => {
        if (pluginData) return;
        const moved = major === 2 ? path.replace("solid-js/web", "@solidjs/web") : path;
        return resolve(moved, { kind, resolveDir: home, pluginData: "redirected" });
      });
      onLoad({ filter: /\.(svelte|vue|jsx)$|fixtures.*\.js$/ }, ({ path }) => ({
        contents: compile(path, framework, require, server),
        loader: "jsx",
      }));
    },
  };
  const { outputFiles } = await build({
    stdin: {
      contents: `export * from ${JSON.stringify(file)}; export * as core from "gargoyle-flags"; export { diagnose } from "gargoyle-flags/debug"; export * as adapter from "gargoyle-flags/${name}";`,
      resolveDir: join(root, "tests/adapters/fixtures"),
    },
    bundle: true,
    write: false,
    format: "cjs",
    platform: server ? "node" : "browser",
    conditions: [mode],
    // The project's tsconfig would point the package's name at its source.
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
    jsx: "automatic",
    jsxImportSource: name,
    define: {
      "process.env.NODE_ENV": JSON.stringify(mode),
      "import.meta.env.DEV": "false",
      MAJOR: `${major}`,
      __VUE_OPTIONS_API__: "true",
      __VUE_PROD_DEVTOOLS__: "false",
      __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: "true",
    },
    logLevel: "error",
    plugins: [plugin],
  });
  return outputFiles[0].text;
}

/** Another worker may be writing or reading the file. */
function writeWhole(path, contents) {
  const draft = path + randomUUID();
  writeFileSync(draft, contents);
  renameSync(draft, path);
}

function evaluate(code, require, cachedData?) {
  const script = new Script(`(function (module, require) {"use strict";${code}\n})`, {
    cachedData,
  });
  const module = { exports: {} };
  script.runInThisContext()(module, require);
  return { script, exports: module.exports };
}

/** Returns the fixture's exports, and `core`, the package as that fixture sees it. Each call evaluates it anew. */
export async function load(framework, { server = false, file = `./${framework.name}` } = {}) {
  const { name, major, home, compares } = framework;
  const require = createRequire(join(home, "package.json"));
  // One that a test has written may change. The others are bundled and compiled once in a run.
  if (isAbsolute(file))
    return evaluate(await bundle(framework, require, server, file), require).exports;
  const key = createHash("sha1").update([name, major, home, compares, server, file].join());
  const path = join(inject("bundleCache"), key.digest("hex"));
  if (existsSync(path)) {
    return evaluate(readFileSync(path, "utf8"), require, readFileSync(`${path}.bytecode`)).exports;
  }
  const code = await bundle(framework, require, server, file);
  const { script, exports } = evaluate(code, require);
  writeWhole(`${path}.bytecode`, script.createCachedData());
  writeWhole(path, code);
  return exports;
}

/** Returns a script for a browser, with the framework's production build. It sets `globalThis.fixture`. */
export async function bundleForProduction(framework, file) {
  const require = createRequire(join(framework.home, "package.json"));
  const code = await bundle({ ...framework, mode: "production" }, require, false, file);
  return `{ const module = {}; (() => {${code}})(); globalThis.fixture = module.exports; }`;
}
