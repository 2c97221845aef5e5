import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: {
    alias: { "gargoyle-flags": fileURLToPath(new URL("src/index.ts", import.meta.url)) },
  },
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: "node",
          include: ["tests/**/*.test.ts"],
          exclude: ["tests/{browser,redis,other-majors}/**"],
        },
      },
      { extends: true, test: { name: "browser", include: ["tests/browser/*.test.ts"] } },
    ],
    hookTimeout: 60_000,
    coverage: { include: ["src/core"], thresholds: { 100: true }, reporter: ["text"] },
    testTimeout: 60_000,
    // It ships as TypeScript source.
    server: { deps: { inline: ["reactive-framework-test-suite"] } },
  },
});
