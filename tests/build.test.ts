import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ESLint } from "eslint";
import { describe, expect, test } from "vitest";
import shortNames from "../short-names.json";
import { bundle, inKilobytes as figure, measureSizes, measureSmallApps } from "../bench/sizes.js";
import { projectRoot } from "./helpers";
import { ts } from "./typescript";

const read = (path) => readFileSync(join(projectRoot, path), "utf8");

describe("size", () => {
  const sizes = measureSizes();
  const apps = measureSmallApps();

  test.each(sizes)("$name is within $budget B, as the docs say", ({ name, bytes, budget }) => {
    expect(bytes).toBeLessThanOrEqual(budget);
    const row = read("docs/performance.md")
      .split("\n")
      .find((line) => line.startsWith(`| ${name} `));
    expect(row.split("|")[2].trim()).toBe(figure(bytes));
  });

  test("the small app is within 5,600 B, and 11,350 B in React", () => {
    expect(apps[0].plain).toBeLessThanOrEqual(5600);
    expect(apps[0].react).toBeLessThanOrEqual(11_350);
  });

  test.each(["README.md", "docs/performance.md"])("%s has the small apps as measured", (page) => {
    const rows = apps.map(
      ({ name, plain, react }) => `| ${name} | ${figure(plain)} | ${figure(react)} |`,
    );
    expect(read(page).replace(/ +/g, " ")).toContain(rows.join("\n"));
  });

  test("the README's figures are the measured ones", () => {
    expect(read("README.md").match(/\d[\d,.]* k?B\b/g)).toEqual(
      apps.flatMap(({ plain, react }) => [figure(plain), figure(react)]),
    );
  });
});

test.each(["react", "preact", "vue"])("useWatch of /%s brings no comparing with it", (entry) => {
  const [watching, comparing] = ["useWatch", "useSnapshot"].map((name) =>
    /isSameSnapshot|function snapshot/.test(
      bundle(`export { ${name} } from "gargoyle-flags/${entry}"`, false),
    ),
  );
  expect([watching, comparing]).toEqual([false, true]);
});

describe("short names", () => {
  const files = readdirSync(join(projectRoot, "src"), { recursive: true }).filter((name) =>
    name.endsWith(".ts"),
  );

  test("the table has every internal name, the retired ones too, and no other", () => {
    const used = files.flatMap((name) => read(`src/${name}`).match(/\b_[a-z]\w+/g) ?? []);
    expect(new Set(used)).toEqual(new Set(Object.keys(shortNames)));
  });

  // Letters are reused, which gzips well, so fields that can meet on one value must differ.
  test.each([
    ["Context"],
    ["Scope"],
    ["ScopeClass"],
    ["Flag", "DerivedRecord", "Derived"],
    ["Watcher", "DerivedRecord", "Derived"],
    ["WatcherOptions"],
    ["Cache"],
    ["Link"],
    ["Cause"],
    ["Queue"],
    ["StoreRecord"],
    ["ReactView", "View"],
    ["Group"],
    ["ReactReading"],
  ])("no two fields of %s share one", (...records) => {
    const fields = new Set(records.flatMap(fieldsOf));
    expect(fields.size).toBeGreaterThan(1);
    expect(new Set([...fields].map((field) => shortNames[field] ?? field)).size).toBe(fields.size);
  });

  const program = ts.createProgram(
    files.map((name) => join(projectRoot, "src", name)),
    { types: [], noResolve: true },
  );
  const fieldsOf = (record) => {
    const declaration = program
      .getSourceFiles()
      .filter((file) => file.fileName.startsWith(join(projectRoot, "src")))
      .flatMap((file) => file.statements)
      .find(
        (statement) =>
          (ts.isInterfaceDeclaration(statement) || ts.isClassDeclaration(statement)) &&
          statement.name.text === record,
      );
    const type = program.getTypeChecker().getTypeAtLocation(declaration);
    return type.getProperties().map((property) => property.name);
  };
});

test.each([
  ["debug", "../core/flags.js", 1],
  ["debug", "../internal/tap.js", 1],
  ["debug", "../internal/index.js", 0],
  ["debug", "../data/kinds.js", 0],
  ["debug", "../devtools/dom.js", 1],
  ["adapters/shared", "../../debug/wiring.js", 1],
  ["adapters", "../index.js", 1],
  ["extras", "../internal/index.js", 1],
  ["data", "../extras/store.js", 1],
  ["core", "../data/kinds.js", 1],
  ["core", "gargoyle-flags", 1],
])("in src/%s, an import of %s gets %i lint errors", async (folder, path, errors) => {
  const code = `export * from "${path}";`;
  const [result] = await new ESLint().lintText(code, { filePath: `src/${folder}/file.js` });
  expect(result.errorCount).toBe(errors);
});
