// Each step of the guide, and each script of the README, prints what it says. Its page is in tests/integration/browser/docs.test.ts.
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { blocksOf, extract, extractWithoutTriggers } from "./blocks";

const PAGES = ["docs/guide.md", "README.md"];
const [right, wrong] = [extract(...PAGES), extractWithoutTriggers(...PAGES)];
const run = (cwd, ...args) => promisify(execFile)(process.execPath, args, { cwd });

const steps = blocksOf("docs/guide.md")
  .filter(({ language }) => language === "console")
  .map(({ code }) => /^\$ node (?<file>.*)\n(?<output>[^]*)/.exec(code).groups);

test("every script of the guide is among the steps", () => {
  const files = blocksOf("docs/guide.md").flatMap(({ file }) => file ?? []);
  const scripts = files.filter((file) => /^(step\d|\w+\.test)\.mjs/.test(file));
  expect(steps.map(({ file }) => file)).toEqual(scripts);
});

test.concurrent.each(steps)("$file prints what the guide says", async ({ file, output }) => {
  const { stdout, stderr } = await run(right, file);
  // The test runner adds its own report.
  const printed = file.includes(".test.") ? stdout.slice(0, output.length) : stdout;
  expect([printed, stderr]).toEqual([output, ""]);
});

test.concurrent.each([
  ["example.mjs", "setosa, virginica\n"],
  ["rows.mjs", "1\n2\n"],
  ["users.test.mjs", ""],
])("the README's %s prints what it says", async (file, output) => {
  expect(await run(right, file)).toEqual({ stdout: output, stderr: "" });
});

test("the README's test fails without its trigger", async () => {
  await expect(run(wrong, "users.test.mjs")).rejects.toThrow("run loadUsers");
});

/** Resolves to the codes of the problems that are there when `file` has finished. */
async function diagnoseScript(folder, file) {
  const code = `import { diagnose } from "gargoyle-flags/debug";
    const { check, problems } = diagnose({ write() {} });
    await import("./${file}");
    process.once("beforeExit", () => {
      try { check(); } catch {}
      console.error([...new Set(problems.map(({ code }) => code))].join());
    });`;
  writeFileSync(join(folder, `diagnose-${file}`), code);
  return (await run(folder, `diagnose-${file}`)).stderr.trim();
}

test.concurrent.each([
  "example.mjs",
  "rows.mjs",
  "users.test.mjs",
  "step1.mjs",
  "step2.mjs",
  "step3.mjs",
  "step5.mjs",
  "step6.mjs",
])("the diagnosis is silent on %s", async (file) =>
  expect(await diagnoseScript(right, file)).toBe(""),
);

// The others have no derived value.
test.concurrent.each(["rows.mjs", "step3.mjs", "step5.mjs"])(
  "the diagnosis reports %s without its triggers",
  async (file) => expect(await diagnoseScript(wrong, file)).toBe("MISSED_TRIGGER"),
);

test("the guide's own test reports a trigger that is taken out", async () => {
  await expect(run(wrong, "orders.test.mjs")).rejects.toMatchObject({
    stdout: expect.stringContaining("The derived value findMatches"),
  });
});
