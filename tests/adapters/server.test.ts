import { readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import manifest from "../../package.json";
import shortNames from "../../short-names.json";
import { ALL_MAJORS, frameworks } from "./load";
import { inBothForms, useStage } from "./stage";

const onServers = inBothForms(frameworks.filter((each) => each.rendersOnServer));

describe.each(onServers)("$name $major, $form", (framework) => {
  const stage = useStage(framework, { server: true });
  const { probe } = stage;

  test("a session that outlives its requests keeps none of their scopes", async () => {
    const module = { probe: probe("own"), visit: (scope) => scope.init("own") };
    for (let index = 0; index < 3; index++) {
      expect(await stage.renderModulesOnServer([module, module], stage.session)).toMatch(/0<.*0</s);
    }
    // Solid ends a server render in a timer.
    await new Promise((resolve) => setTimeout(resolve, 1));
    expect(stage.session[shortNames._last]).toBeUndefined();
    expect(stage.session[shortNames._children].size).toBe(0);
  });

  test("what a scope starts on a server ends with the request's session", async () => {
    const ended = vi.fn();
    const visit = (scope) => scope.init("own").scope().onDispose(ended);
    await stage.renderModulesOnServer([{ probe: probe("own"), visit }], stage.session);
    stage.session.dispose();
    expect(ended).toHaveBeenCalledOnce();
  });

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
  "$name $major is installed, and listed as tested",
  ({ name, peer, major, home }) => {
    const installed = JSON.parse(readFileSync(`${home}/node_modules/${peer}/package.json`, "utf8"));
    const row = readFileSync("docs/frameworks.md", "utf8").match(`\\| \`/${name}\` +\\|([^|]+)`)[1];
    const tested = ALL_MAJORS.filter((each) => each.peer === peer).map((each) => each.major);
    expect(parseInt(installed.version)).toBe(major);
    expect(new Set(row.split(",").map(Number))).toEqual(new Set(tested));
  },
);

test("no peer can block an install", () => {
  for (const [name, range] of Object.entries(manifest.peerDependencies)) {
    expect([range, manifest.peerDependenciesMeta[name]]).toEqual(["*", { optional: true }]);
  }
});

test.each(["js", "cjs"])("dist/react.%s starts with use client", (extension) => {
  expect(readFileSync(`dist/react.${extension}`, "utf8")).toMatch(/^"use client";/);
});
