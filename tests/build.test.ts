import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import shortNames from "../short-names.json";
import { bundle, inKilobytes as figure, measureSizes, sizeOf } from "./sizes.js";
import { SMALL_APP } from "./small-app.js";
import { projectRoot } from "./helpers";
import { ts } from "./typescript";

const read = (path) => readFileSync(join(projectRoot, path), "utf8");

describe("size", () => {
  const sizes = measureSizes();

  test.each(sizes)("$name is within $budget B, as the docs say", ({ name, bytes, budget }) => {
    expect(bytes).toBeLessThanOrEqual(budget);
    const row = read("docs/performance.md")
      .split("\n")
      .find((line) => line.startsWith(`| ${name} `));
    expect(row.split("|")[2].trim()).toBe(figure(bytes));
  });

  test("the small app is within 5,600 B, and 11,350 B in React", () => {
    expect(sizeOf(SMALL_APP.plain)).toBeLessThanOrEqual(5600);
    expect(sizeOf(SMALL_APP.react)).toBeLessThanOrEqual(11_350);
  });
});

test.each(["react", "preact", "vue"])("useWatch of /%s brings no comparing with it", (entry) => {
  const [watching, comparing] = ["useWatch", "useSnapshot"].map((name) =>
    /isSameSnapshot|function snapshot/.test(
      bundle(`export { ${name} } from "gargoyle-flags/${entry}"`, { minify: false }),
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
