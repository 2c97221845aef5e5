// @vitest-environment happy-dom
// The apps whose sizes are compared all work, and the docs have their sizes.
import { readFileSync } from "node:fs";
import { act, createElement } from "react";
import * as react from "react";
import * as jsxRuntime from "react/jsx-runtime";
import { createRoot } from "react-dom/client";
import { transformSync } from "esbuild";
import { describe, expect, test, vi } from "vitest";
import { bundle, inKilobytes as figure } from "../tests/sizes.js";
import { AMONG_RIVALS, measureSmallApps } from "./sizes.js";
import { SMALL_APPS } from "./small-apps.js";

globalThis.IS_REACT_ACT_ENVIRONMENT = true;

function evaluate(source) {
  const { code } = transformSync(bundle(source, AMONG_RIVALS), { format: "cjs" });
  const module = { exports: {} };
  new Function("module", "require", code)(module, (name) =>
    name === "react" ? react : jsxRuntime,
  );
  return module.exports;
}

test.each(Object.keys(SMALL_APPS))(
  "%s shows a click, with no framework and in React",
  async (name) => {
    const [button, container] = ["button", "div"].map((tag) => document.createElement(tag));
    evaluate(SMALL_APPS[name].plain).start(button);
    expect(button.textContent).toBe("setosa");
    button.click();
    await vi.waitFor(() => expect(button.textContent).toBe("setosa, virginica"));

    const { App } = evaluate(SMALL_APPS[name].react);
    await act(async () => createRoot(container).render(createElement(App)));
    const before = container.textContent;
    await act(async () => container.firstChild.click());
    expect([before, container.textContent]).toEqual(["setosa", "setosa, virginica"]);
  },
);

describe("size", () => {
  const read = (path) => readFileSync(path, "utf8");
  const apps = measureSmallApps();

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
