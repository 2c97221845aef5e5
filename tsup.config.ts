import { build } from "esbuild";
import { defineConfig } from "tsup";
import manifest from "./package.json" with { type: "json" };
import shortNames from "./short-names.json" with { type: "json" };

const entriesIn = (folder: string, names: string[]) =>
  Object.fromEntries(names.map((name) => [name, `src/${folder}/${name}.ts`]));

const entry = {
  index: "src/index.ts",
  react: "src/adapters/react/index.ts",
  preact: "src/adapters/preact/index.ts",
  svelte: "src/adapters/svelte/index.ts",
  lit: "src/adapters/lit/index.ts",
  ...entriesIn("adapters", ["vue", "solid", "angular"]),
  ...entriesIn("remote", ["node", "bridge"]),
  redis: "src/remote/redis/index.ts",
  testing: "src/testing/index.ts",
  debug: "src/debug/index.ts",
  devtools: "src/devtools/index.ts",
};

/** tsc has written these. To bundle them is several times faster than to compile each entry again. */
const declarations = Object.fromEntries(
  Object.entries(entry).map(([name, path]) => [
    name,
    path.replace(/^src(.*)ts$/, ".scratch/types$1d.ts"),
  ]),
);

export default defineConfig({
  entry,
  format: ["esm", "cjs"],
  target: "es2022",
  platform: "neutral",
  clean: true,
  sourcemap: true,
  // The other entries import the core by its public name, so there is one core in either format.
  external: ["gargoyle-flags", "node:async_hooks"],
  removeNodeProtocol: false,
  dts: { entry: declarations, compilerOptions: { ignoreDeprecations: "6.0" } },
  plugins: [
    {
      name: "use-client-first",
      renderChunk: (code) => ({
        code: code.replace(/^("use strict";)\n("use client";)/, "$2\n$1"),
      }),
    },
    {
      // The package has no side effects, and the user's bundler would warn of each such import.
      name: "no-bare-imports",
      renderChunk: (code) => ({ code: code.replace(/^import "(\.[^"]+|gargoyle-flags)";$/gm, "") }),
    },
  ],
  // For a page with no bundler: the main entry and mitt, as one module.
  async onSuccess() {
    await build({
      entryPoints: ["dist/index.js"],
      outfile: manifest.unpkg,
      bundle: true,
      minify: true,
      sourcemap: true,
      sourcesContent: false,
      format: "esm",
    });
  },
  esbuildOptions(options, { format }) {
    // The ES modules share their helpers in chunks. In CommonJS, that would displace "use client".
    options.splitting = format === "esm";
    options.chunkNames = "chunks/[hash]";
    // The maps point into `src`. Those of CommonJS would repeat it for each entry, whose code is readable as it is.
    options.sourcemap = format === "esm" && "external";
    options.sourcesContent = false;
    // Copies of the package read each other's records, so the short names are fixed in a table.
    options.mangleProps = /^_[a-z]/;
    options.mangleCache = { ...shortNames };
    // Folds constants and conditions, and leaves the names that stack traces need.
    options.minifySyntax = true;
    options.charset = "utf8";
  },
});
