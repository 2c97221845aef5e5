// What each import costs a user: the built package and mitt, bundled, minified and gzipped.
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
// Unlike the zlib inside Node, it gives the same bytes on every version and processor.
import { gzip } from "pako";
import manifest from "../package.json" with { type: "json" };

export function bundle(contents, minify = true) {
  return buildSync({
    stdin: { contents, resolveDir: fileURLToPath(new URL("..", import.meta.url)) },
    external: Object.keys(manifest.peerDependencies ?? {}),
    // The project's tsconfig would point the package's name at its source.
    tsconfigRaw: {},
    bundle: true,
    minify,
    format: "esm",
    write: false,
  }).outputFiles[0].text;
}

export const gzippedSize = (text) => gzip(text, { level: 9 }).length;

const sizeOf = (contents) => gzippedSize(bundle(contents));

const WATCH_FUNCTIONS = {
  react: "useWatch",
  preact: "useWatch",
  vue: "useWatch",
  svelte: "watchStore",
  solid: "createWatch",
  angular: "injectWatch",
  lit: "WatchController",
};

export function measureSizes() {
  const main = `export * from "gargoyle-flags";`;
  const mainBytes = sizeOf(main);
  const adapters = Object.entries(WATCH_FUNCTIONS).map(([entry, name]) => ({
    name: `\`${name}\` of \`/${entry}\` adds`,
    bytes: sizeOf(`${main} export { ${name} } from "gargoyle-flags/${entry}"`) - mainBytes,
    budget: entry === "react" ? 2000 : 1750,
  }));
  return [
    {
      name: "`createSession` alone",
      bytes: sizeOf(`export { createSession } from "gargoyle-flags"`),
      budget: 4750,
    },
    { name: "The whole main entry", bytes: mainBytes, budget: 8000 },
    {
      name: "`init`, `trigger` and `watch`",
      bytes: sizeOf(`export { init, trigger, watch } from "gargoyle-flags"`),
      budget: Infinity,
    },
    ...adapters,
    {
      name: "`useSnapshot` of `/react`",
      bytes: sizeOf(`${main} export { useSnapshot } from "gargoyle-flags/react"`) - mainBytes,
      budget: Infinity,
    },
    {
      name: "`/devtools`, with `diagnose`",
      bytes: sizeOf(`${main} export * from "gargoyle-flags/devtools"`) - mainBytes,
      budget: 15_000,
    },
  ];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.table(measureSizes());
