import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^gargoyle-flags$/, replacement: source("index.ts") },
      { find: /^gargoyle-flags\/(testing|debug)$/, replacement: source("tools/$1.ts") },
      { find: /^gargoyle-flags\/devtools$/, replacement: source("devtools/devtools.ts") },
      { find: /^gargoyle-flags\/(node|bridge|redis)$/, replacement: source("remote/$1.ts") },
    ],
  },
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: "node",
          include: ["tests/**/*.test.ts"],
          exclude: ["tests/{browser,redis,other-majors,oldest-angular,apps}/**"],
        },
      },
      { extends: true, test: { name: "browser", include: ["tests/browser/*.test.ts"] } },
      { extends: true, test: { name: "redis", include: ["tests/redis/*.test.ts"] } },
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
    coverage: { include: ["src/core"], thresholds: { 100: true }, reporter: ["text"] },
    testTimeout: 60_000,
    // It ships as TypeScript source.
    server: { deps: { inline: ["reactive-framework-test-suite"] } },
  },
});
