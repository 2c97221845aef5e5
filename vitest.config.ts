import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

/** They leave custom elements and frameworks behind, so each needs a process of its own. */
const FRAMEWORK_TESTS = [
  "tests/adapters/!(types).test.ts",
  "tests/docs/{forms,frameworks,loading,recipes,refresh,refresh-server}.test.ts",
  "tests/debug/inspect.test.ts",
  "tests/remote/{jsdom,happy-dom}.test.ts",
];

const headless = {
  // By default, Vitest leaves one core idle.
  maxWorkers: "100%",
  sequence: { groupOrder: 2 },
};

// The tests make much short-lived garbage.
const LARGE_YOUNG_HEAP = "--max-semi-space-size=64";
// A framework that is loaded for one suite does not repay optimising. Only Node 20 has this flag.
const OPTIMISE_LATE = process.versions.node.startsWith("20.") ? ["--interrupt-budget=2000000"] : [];

export default defineConfig({
  resolve: {
    alias: [
      { find: /^gargoyle-flags$/, replacement: source("index.ts") },
      { find: /^gargoyle-flags\/(testing|debug|devtools)$/, replacement: source("$1/index.ts") },
      { find: /^gargoyle-flags\/(node|bridge)$/, replacement: source("remote/$1.ts") },
      { find: /^gargoyle-flags\/redis$/, replacement: source("remote/redis/index.ts") },
    ],
  },
  test: {
    projects: [
      {
        extends: true,
        test: {
          ...headless,
          name: "frameworks",
          include: FRAMEWORK_TESTS,
          globalSetup: "tests/adapters/bundle-cache.ts",
          execArgv: [LARGE_YOUNG_HEAP, ...OPTIMISE_LATE],
        },
      },
      {
        extends: true,
        test: {
          ...headless,
          name: "node",
          include: ["tests/**/*.test.ts"],
          exclude: [
            ...FRAMEWORK_TESTS,
            "tests/{browser,remote/redis,other-majors,oldest-angular,older-svelte,apps}/**",
          ],
          // These files share their processes, and so one TypeScript compiler that is warm.
          isolate: false,
          setupFiles: "tests/fresh-package.ts",
          execArgv: [LARGE_YOUNG_HEAP],
        },
      },
      { extends: true, test: { name: "browser", include: ["tests/browser/*.test.ts"] } },
      {
        extends: true,
        // They mostly wait, so they do it side by side.
        test: {
          name: "redis",
          include: ["tests/remote/redis/*.test.ts"],
          maxWorkers: 4,
          maxConcurrency: 12,
          sequence: { groupOrder: 1 },
        },
      },
      {
        extends: true,
        test: {
          name: "apps",
          include: ["tests/apps/*.test.ts"],
          globalSetup: "tests/apps/pack.ts",
          // Each installs and builds a whole toolchain.
          fileParallelism: false,
          hookTimeout: 900_000,
          testTimeout: 300_000,
        },
      },
    ],
    hookTimeout: 60_000,
    // V8's own coverage would also slow down the frameworks and the compiler.
    coverage: {
      provider: "istanbul",
      include: ["src/{core,extras}/**"],
      thresholds: { 100: true },
      reporter: ["text"],
    },
    testTimeout: 60_000,
    // It ships as TypeScript source.
    server: { deps: { inline: ["reactive-framework-test-suite"] } },
  },
});
