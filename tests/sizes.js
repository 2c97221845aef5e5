// What each import costs a user: the built package and mitt, bundled, minified and gzipped.
import { buildSync } from "esbuild";
// Unlike the zlib inside Node, it gives the same bytes on every version and processor.
import { gzip } from "pako";
import manifest from "../package.json" with { type: "json" };

export function bundle(contents, { minify = true, resolveDir = "." } = {}) {
  return buildSync({
    stdin: { contents, resolveDir },
    external: Object.keys(manifest.peerDependencies ?? {}),
    // The project's tsconfig would point the package's name at its source.
    tsconfigRaw: {},
    // Some peers ship their development checks unless the bundler sets these.
    define: { "import.meta.env": "true", "import.meta.env.MODE": '"production"' },
    bundle: true,
    minify,
    format: "esm",
    write: false,
  }).outputFiles[0].text;
}

export const inKilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

export const sizeOf = (contents, options) => gzip(bundle(contents, options), { level: 9 }).length;

const core = (names) => `export ${names} from "gargoyle-flags";`;
const app = (entry, names) =>
  `${core("{ defineStore }")} export { ${names} } from "gargoyle-flags/${entry}";`;

/** What each kind of app imports, and its budget. */
const IMPORTS = {
  "`createSession` alone": [core("{ createSession }"), 5000],
  "No framework: `defineStore` and `observe`": [core("{ defineStore, observe }"), 5500],
  "The whole main entry": [core("*"), 9250],
  "React: `useStore` and `useSnapshot`": [app("react", "useStore, useSnapshot"), 11_250],
  "React: `useStore` and `useWatch`": [app("react", "useStore, useWatch"), 8750],
  "Preact: `useStore` and `useSnapshot`": [app("preact", "useStore, useSnapshot"), 10_250],
  "Vue: `provideSession`, `useStore` and `useSnapshot`": [
    app("vue", "provideSession, useStore, useSnapshot"),
    9750,
  ],
  "Vue: `provideSession`, `useStore` and `useWatch`": [
    app("vue", "provideSession, useStore, useWatch"),
    8250,
  ],
  "Svelte: `provideSession`, `useStore` and `snapshotStore`": [
    app("svelte", "provideSession, useStore, snapshotStore"),
    9750,
  ],
  "Solid: `SessionProvider`, `useStore` and `createSnapshot`": [
    app("solid", "SessionProvider, useStore, createSnapshot"),
    9750,
  ],
  "Angular: `provideSession`, `injectStore` and `injectSnapshot`": [
    app("angular", "provideSession, injectStore, injectSnapshot"),
    9500,
  ],
  "Lit: `SnapshotController`": [app("lit", "SnapshotController"), 9750],
};

export function measureSizes() {
  const rows = Object.entries(IMPORTS).map(([name, [contents, budget]]) => ({
    name,
    bytes: sizeOf(contents),
    budget,
  }));
  const withPanel = sizeOf(`${core("*")} export * from "gargoyle-flags/devtools"`);
  const panel = {
    name: "What `/devtools` adds in development",
    bytes: withPanel - sizeOf(core("*")),
    budget: 23_250,
  };
  return [...rows, panel];
}
