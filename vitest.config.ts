import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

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
          name: "node",
          include: ["tests/**/*.test.ts"],
          exclude: [
            "tests/{browser,remote/redis,other-majors,oldest-angular,older-svelte,apps}/**",
          ],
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
    coverage: { include: ["src/{core,extras}/**"], thresholds: { 100: true }, reporter: ["text"] },
    testTimeout: 60_000,
    // It ships as TypeScript source.
    server: { deps: { inline: ["reactive-framework-test-suite"] } },
  },
});
