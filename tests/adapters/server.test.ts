import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import manifest from "../../package.json";
import { frameworks } from "./load";
import { probe, useStage } from "./stage";

describe.each(frameworks.filter((each) => each.rendersOnServer))("$name $major", (framework) => {
  const stage = useStage(framework, { server: true });

  test("1,000 server renders leave no watcher", async () => {
    const afterWatch = ({ useOn }) => useOn?.("rows", () => {});
    for (let index = 0; index < 1000; index++) {
      const view = probe("rows", () => [`row ${index}`], { afterWatch });
      expect(await stage.renderOnServer([view], stage.session)).toContain(`row ${index}<`);
    }
    expect(await stage.watchersOf("rows")).toBe(0);
  });

  test("an unknown flag gives the core's error", async () => {
    await expect(stage.renderOnServer([probe("rwos")], stage.session)).rejects.toThrow("rwos");
    stage.warnings.length = 0;
  });
});

test.each(frameworks)(
  "$name $major is installed, and its peer range is just what runs",
  ({ peer, major, home }) => {
    const installed = JSON.parse(readFileSync(`${home}/node_modules/${peer}/package.json`, "utf8"));
    const allowed = manifest.peerDependencies[peer].match(/(?<=\^)\d+/g).map(Number);
    const tested = frameworks.filter((each) => each.peer === peer).map((each) => each.major);
    expect(parseInt(installed.version)).toBe(major);
    expect(new Set(allowed)).toEqual(new Set(tested));
  },
);

test.each(["js", "cjs"])("dist/react.%s starts with use client", (extension) => {
  expect(readFileSync(`dist/react.${extension}`, "utf8")).toMatch(/^"use client";/);
});
