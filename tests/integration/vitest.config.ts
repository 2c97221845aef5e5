// These tests run from the root, where Vitest and the current major of each framework are.
import { defineConfig } from "vitest/config";
import { onFrameworks, shared } from "../../vitest.config.ts";

const inFolder = (name) => ({ name, include: [`tests/integration/${name}/*.test.ts`] });

// The programs that these tests start import packages that only this folder has.
const OWN_PACKAGES = { TEST_HOME: "tests/integration" };

const PROJECTS = [
  {
    ...onFrameworks,
    name: "majors",
    // The files that are left out test only a current major, or no framework.
    include: ["tests/adapters/!(types|lit|solid|vue).test.ts", "tests/docs/refresh.test.ts"],
    env: { MAJORS: "other" },
  },
  { ...inFolder("libraries"), ...onFrameworks, env: OWN_PACKAGES },
  { name: "rivals", include: ["bench/*.test.ts"], maxWorkers: "100%" },
  { ...inFolder("browser"), env: { MAJORS: "all" } },
  // They mostly wait, so they do it side by side.
  { ...inFolder("redis"), env: OWN_PACKAGES, maxWorkers: 4, maxConcurrency: 12 },
  {
    ...inFolder("apps"),
    globalSetup: "tests/integration/apps/pack.ts",
    // Each installs and builds a whole toolchain.
    fileParallelism: false,
    hookTimeout: 900_000,
    testTimeout: 300_000,
  },
];

export default defineConfig({
  ...shared,
  test: { ...shared.test, projects: PROJECTS.map((test) => ({ extends: true, test })) },
});
