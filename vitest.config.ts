import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

/** They leave custom elements and frameworks behind, so each needs a process of its own. */
const FRAMEWORK_TESTS = [
  "tests/adapters/!(types).test.ts",
  "tests/docs/{forms,frameworks,loading,recipes,refresh}.test.ts",
  "tests/remote/{jsdom,happy-dom}.test.ts",
];

// The tests make much short-lived garbage.
const LARGE_YOUNG_HEAP = "--max-semi-space-size=64";
// A framework that is loaded for one suite does not repay optimising. Only Node 20 has this flag.
const OPTIMISE_LATE = process.versions.node.startsWith("20.") ? ["--interrupt-budget=2000000"] : [];

/** What the tests in tests/integration have too. */
export const shared = {
  resolve: {
    alias: [
      { find: /^gargoyle-flags$/, replacement: source("index.ts") },
      { find: /^gargoyle-flags\/(testing|debug|devtools)$/, replacement: source("$1/index.ts") },
      { find: /^gargoyle-flags\/(node|bridge)$/, replacement: source("remote/$1.ts") },
      { find: /^gargoyle-flags\/redis$/, replacement: source("remote/redis/index.ts") },
    ],
  },
  test: { hookTimeout: 60_000, testTimeout: 60_000 },
};

export const onFrameworks = {
  // By default, Vitest leaves one core idle.
  maxWorkers: "100%",
  globalSetup: "tests/adapters/bundle-cache.ts",
  execArgv: [LARGE_YOUNG_HEAP, ...OPTIMISE_LATE],
};

export default defineConfig({
  ...shared,
  test: {
    ...shared.test,
    projects: [
      { extends: true, test: { ...onFrameworks, name: "frameworks", include: FRAMEWORK_TESTS } },
      {
        extends: true,
        test: {
          name: "node",
          include: ["tests/**/*.test.ts"],
          exclude: [...FRAMEWORK_TESTS, "tests/integration/**"],
          maxWorkers: "100%",
          // These files share their processes, and so one TypeScript compiler that is warm.
          isolate: false,
          setupFiles: "tests/fresh-package.ts",
          execArgv: [LARGE_YOUNG_HEAP],
        },
      },
    ],
    // V8's own coverage would also slow down the frameworks and the compiler.
    coverage: {
      provider: "istanbul",
      include: ["src/{core,extras}/**"],
      thresholds: { 100: true },
      reporter: ["text"],
    },
    // It ships as TypeScript source.
    server: { deps: { inline: ["reactive-framework-test-suite"] } },
  },
});
