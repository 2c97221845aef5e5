// @vitest-environment happy-dom
// The apps whose sizes are compared all work.
import { act, createElement } from "react";
import * as react from "react";
import * as jsxRuntime from "react/jsx-runtime";
import { createRoot } from "react-dom/client";
import { transformSync } from "esbuild";
import { expect, test, vi } from "vitest";
import { bundle } from "../bench/sizes.js";
import { SMALL_APPS } from "../bench/small-apps.js";

globalThis.IS_REACT_ACT_ENVIRONMENT = true;

function evaluate(source) {
  const { code } = transformSync(bundle(source), { format: "cjs" });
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
