import { build } from "esbuild";
import { defineConfig } from "tsup";
import manifest from "./package.json" with { type: "json" };
import shortNames from "./short-names.json" with { type: "json" };

const entriesIn = (folder: string, names: string[]) =>
  Object.fromEntries(names.map((name) => [name, `src/${folder}/${name}.ts`]));

export default defineConfig({
  entry: {
    index: "src/index.ts",
    react: "src/adapters/react/index.ts",
    preact: "src/adapters/preact/index.ts",
    ...entriesIn("adapters", ["vue", "svelte", "solid", "angular", "lit"]),
    ...entriesIn("remote", ["node", "bridge"]),
    redis: "src/remote/redis/index.ts",
    testing: "src/testing/index.ts",
    debug: "src/debug/index.ts",
    devtools: "src/devtools/index.ts",
  },
  format: ["esm", "cjs"],
  target: "es2022",
  platform: "neutral",
  clean: true,
  sourcemap: true,
  // The other entries import the core by its public name, so there is one core and no chunks.
  splitting: false,
  external: ["gargoyle-flags", "node:async_hooks"],
  removeNodeProtocol: false,
  dts: { compilerOptions: { ignoreDeprecations: "6.0" } },
  plugins: [
    {
      name: "use-client-first",
      renderChunk: (code) => ({
        code: code.replace(/^("use strict";)\n("use client";)/, "$2\n$1"),
      }),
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
      format: "esm",
    });
  },
  esbuildOptions(options) {
    // Copies of the package read each other's records, so the short names are fixed in a table.
    options.mangleProps = /^_[a-z]/;
    options.mangleCache = { ...shortNames };
    // Folds constants and conditions, and leaves the names that stack traces need.
    options.minifySyntax = true;
    options.charset = "utf8";
  },
});
