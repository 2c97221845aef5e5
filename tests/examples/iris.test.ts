import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inspect } from "gargoyle-flags/debug";
import { record, settled, testSession } from "gargoyle-flags/testing";
import { mountApp } from "../../examples/iris/terminal/app";
import { IrisStore, parseFlowers } from "../../examples/iris/store";
import { projectRoot } from "../helpers";

const flowers = parseFlowers(readFileSync(`${projectRoot}/examples/iris/iris.csv`, "utf8"));

describe("the store, without the library", () => {
  test.each([
    [5, 10, "max", 51],
    [10, 1, "mean", 4.86],
    [100, 2, "mean", 10.942],
  ])("%i rows × %i has a %s sepal length of %f", (rows, multiplier, statistic, expected) => {
    const store = new IrisStore(flowers);
    store.select(rows, multiplier);
    expect([store.flowers.length, store.result.length]).toEqual([150, rows]);
    expect(store[statistic]("sepalLength")).toBeCloseTo(expected, 9);
  });

  test("bad input is named, and changes nothing", () => {
    const store = new IrisStore(flowers);
    expect(() => store.select(151, 2)).toThrow("from 1 to 150");
    expect(() => store.select(5, NaN)).toThrow("multiplier");
    expect(store).toEqual(new IrisStore(flowers));
    expect(() => parseFlowers("header\n1,2,,4,setosa")).toThrow("Line 2");
  });
});

test("two changes and one trigger draw each view once", async () => {
  using session = testSession();
  const controls = mountApp(session, new IrisStore(flowers), () => {});
  const { trace } = record(session);
  controls.change(10, 1);
  controls.change(5, 10);
  controls.show();
  await settled(session);
  expect(trace()).toMatchInlineSnapshot(`
    "trigger iris
      run drawTable
      run drawPlot"
  `);
});

test("the graph in the manual is this app's", () => {
  using session = testSession();
  const { graph } = inspect(session);
  mountApp(session, new IrisStore(flowers), () => {}).show();
  expect(readFileSync(`${projectRoot}/docs/debugging.md`, "utf8")).toContain(graph());
});

test("npm start refreshes nothing on a change, and each view once on a trigger", () => {
  const output = execSync("npm start --silent", { cwd: projectRoot, encoding: "utf8" });
  const [before, after] = output.split('> Trigger "iris"');
  expect(before).toContain("table 0, plot 0");
  expect(before).not.toContain("setosa");
  expect(after).toContain("table 1, plot 1");
  expect(after.match(/setosa/g)).toHaveLength(5);
  expect(after.match(/█+/g)).toHaveLength(5);
  expect(after).toContain("maximum 51,");
  expect(after).toContain("trigger iris\n  run drawTable\n  run drawPlot");
});
