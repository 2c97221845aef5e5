// These pages have blocks that import TanStack Query.
import { expect, test } from "vitest";
import { compile } from "../../compile";
import { blocksOf } from "../../docs/blocks";

const lib = ["lib.esnext.d.ts", "lib.dom.d.ts"];

test("every code block of the recipes compiles", () => {
  const files = blocksOf("docs/recipes.md").map(({ file, code }) => [file, code]);
  expect(compile(Object.fromEntries(files), { lib, types: ["vite/client"] })).toEqual([]);
});

test("the typed blocks on refresh across modules compile", () => {
  const blocks = blocksOf("docs/refresh.md").filter(({ language }) => /^tsx?$/.test(language));
  const files = Object.fromEntries(blocks.map(({ file, code }) => [file, code]));
  files["api.ts"] =
    `export declare function getUsers(page: number, signal: AbortSignal): Promise<string[]>;
    export declare function saveUser(name: string): Promise<void>;`;
  expect(compile(files, { lib })).toEqual([]);
});

test("in every recipe, each misspelt flag fails to compile", () => {
  const USE = /(?<=\b(?:trigger|watch|on)\(")(?<!bus\.on\(")(?=\w)/g;
  // The names in that file are socket.io's events.
  const blocks = blocksOf("docs/recipes.md").filter(({ file }) => file !== "socket-io.ts");
  const files = Object.fromEntries(
    blocks.map(({ file, code }) => [file, code.replace(USE, "mis")]),
  );
  const misspelt = Object.entries(files).flatMap(([file, code]) =>
    code.split("\n").flatMap((line, at) => (line.includes('("mis') ? `${file}:${at + 1}` : [])),
  );
  const errors = compile(files, { lib });
  expect(misspelt.length).toBeGreaterThan(20);
  expect(errors.map((error) => /^\S+:\d+/.exec(error)[0]).sort()).toEqual(misspelt.sort());
});
