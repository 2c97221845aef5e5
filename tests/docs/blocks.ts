import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll } from "vitest";
import { home } from "../home";

/** The recipes that their page only links to. */
function linkedRecipes() {
  return readdirSync("examples/recipes").map((file) => ({
    language: "ts",
    code: readFileSync(join("examples/recipes", file), "utf8"),
    file,
  }));
}

/** The code blocks of a page, each with the file name that a comment on its first line gives. */
export function blocksOf(page) {
  const blocks = readFileSync(page, "utf8").matchAll(/^```(\w+)\n([^]*?)^```$/gm);
  const own = [...blocks].map(([, language, code]) => ({
    language,
    code,
    file: /^(?:\/\/|<!--) (\S+\.\w+)/.exec(code)?.[1],
  }));
  return page === "docs/recipes.md" ? [...own, ...linkedRecipes()] : own;
}

/** Writes the named blocks of some pages to a folder that lasts for this test file. */
export const extract = (...pages) => extractWith((code) => code, pages);

/** The same with each statement that is just a trigger taken out. */
export const extractWithoutTriggers = (...pages) =>
  extractWith((code) => code.replace(/^ *(\w+\.)?trigger\(.*\);.*$/gm, ""), pages);

function extractWith(change, pages) {
  mkdirSync(join(home, ".scratch"), { recursive: true });
  const folder = mkdtempSync(join(home, ".scratch/docs-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  for (const { file, code } of pages.flatMap(blocksOf))
    if (file && !file.includes("/")) writeFileSync(join(folder, file), change(code));
  return folder;
}
