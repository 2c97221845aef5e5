// What each import costs a user: the built package and mitt, bundled, minified and gzipped.
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
// Unlike the zlib inside Node, it gives the same bytes on every version and processor.
import { gzip } from "pako";
import manifest from "../package.json" with { type: "json" };

export function bundle(contents) {
  return buildSync({
    stdin: { contents, resolveDir: fileURLToPath(new URL("..", import.meta.url)) },
    external: Object.keys(manifest.peerDependencies ?? {}),
    // The project's tsconfig would point the package's name at its source.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  }).outputFiles[0].text;
}

const sizeOf = (contents) => gzip(bundle(contents), { level: 9 }).length;

export function measureSizes() {
  const main = `export * from "gargoyle-flags";`;
  const mainBytes = sizeOf(main);
  const adapters = ["react", "preact", "vue", "svelte", "solid", "angular", "lit"].map((name) => ({
    name: `\`/${name}\` adds`,
    bytes: sizeOf(`${main} export * from "gargoyle-flags/${name}"`) - mainBytes,
    budget: 600,
  }));
  return [
    {
      name: "`createSession` alone",
      bytes: sizeOf(`export { createSession } from "gargoyle-flags"`),
      budget: 3000,
    },
    { name: "The whole main entry", bytes: mainBytes, budget: 3500 },
    ...adapters,
  ];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.table(measureSizes());
