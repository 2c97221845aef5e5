import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { compile } from "../compile";
import { blocksOf, extract } from "./blocks";

const debugging = extract("docs/debugging.md");

test("the React app on the page of frameworks compiles", () => {
  const blocks = blocksOf("docs/frameworks.md").slice(0, 2);
  const files = Object.fromEntries(blocks.map(({ file, code }) => [file, code]));
  expect([Object.keys(files), compile(files)]).toEqual([["store.ts", "App.tsx"], []]);
});

test("the guard example throws what it says", async () => {
  const { check } = await import(/* @vite-ignore */ `${debugging}/forgotten.ts`);
  expect(check).toThrow('rows[0].name changed, but "rows" did not fire.');
});

test("the panel's set-up leaves it out of a production bundle", () => {
  const [development, production] = ["true", "false"].map(
    (isDev) =>
      buildSync({
        entryPoints: [`${debugging}/main.ts`],
        define: { "import.meta.env.DEV": isDev },
        tsconfigRaw: {},
        bundle: true,
        format: "esm",
        write: false,
      }).outputFiles[0].text,
  );
  expect([development, production].map((code) => code.includes("MISSED_TRIGGER"))).toEqual([
    true,
    false,
  ]);
});

const pages = readdirSync("docs").filter((name) => name.endsWith(".md"));
test.each(["README.md", ...pages.map((name) => `docs/${name}`)])(
  "the links of %s lead somewhere",
  (page) => {
    const anchorsOf = (path) =>
      readFileSync(path, "utf8")
        .match(/(?<=^#+ ).*/gm)
        .map((heading) =>
          heading
            .toLowerCase()
            .replace(/[^\w -]/g, "")
            .replaceAll(" ", "-"),
        );
    const links = readFileSync(page, "utf8").match(/(?<=\]\()(?!http)[^)\s]+/g) ?? [];
    const broken = links.filter((link) => {
      const [file, anchor] = link.split("#");
      const path = file ? join(dirname(page), file) : page;
      return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
    });
    expect(broken).toEqual([]);
  },
);
