import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Makes a folder in which all test files of one run share the bundles of their fixtures. */
export default function setUp(project) {
  const folder = mkdtempSync(join(tmpdir(), "gargoyle-flags-bundles-"));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  project.provide("bundleCache", folder);
  project.onTestsRerun(() => [remove(), mkdirSync(folder)]);
  return remove;
}
