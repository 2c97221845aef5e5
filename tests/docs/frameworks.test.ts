// @vitest-environment happy-dom
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { load, named } from "../adapters/load";
import { extract } from "./blocks";

const folder = extract("docs/frameworks.md", "README.md");
const reactExample = readFileSync(join(folder, "react.jsx"), "utf8");
writeFileSync(join(folder, "preact.jsx"), reactExample.replace("/react", "/preact"));

test.each([
  [
    "react",
    "App.tsx",
    `import { createRoot } from "react-dom/client";`,
    "createRoot(target).render(<Rows />)",
  ],
  [
    "react",
    "react.jsx",
    `import { createRoot } from "react-dom/client";`,
    "createRoot(target).render(<Rows />)",
  ],
  [
    "react",
    "Rows.tsx",
    `import { createRoot } from "react-dom/client";`,
    "createRoot(target).render(<Rows />)",
  ],
  ["preact", "preact.jsx", `import { render } from "preact";`, "render(<Rows />, target)"],
  ["vue", "rows.vue", `import { createApp } from "vue";`, "createApp(Rows).mount(target)"],
  ["svelte", "rows.svelte", `import { mount } from "svelte";`, "mount(Rows, { target })"],
  [
    "solid",
    "solid.jsx",
    `import { render } from "solid-js/web";`,
    "render(() => <Rows />, target)",
  ],
  [
    "angular",
    "angular.ts",
    `import "@angular/compiler"; import { bootstrapApplication } from "@angular/platform-browser";`,
    "bootstrapApplication(Rows)",
  ],
  ["lit", "lit.ts", "", "target.append(new Rows())"],
])("the %s example %s shows a new row after a click", async (name, example, imports, mount) => {
  const file = join(folder, `start-${name}.jsx`);
  writeFileSync(
    file,
    `${imports} import Rows from "./${example}"; export const start = (target) => ${mount};`,
  );
  const target = document.createElement(name === "angular" ? "app-rows" : "div");
  document.body.replaceChildren(target);
  globalThis.IS_REACT_ACT_ENVIRONMENT = false;
  const { core, start } = await load(named(name)[0], { file });
  onTestFinished(() => core.getSession().dispose());
  await start(target);

  const button = () => (target.firstChild?.shadowRoot ?? target).querySelector("button");
  await vi.waitFor(() => expect(button().textContent).toBe("setosa"), 10_000);
  button().click();
  await vi.waitFor(() => expect(button().textContent).toBe("setosa, virginica"), 10_000);
});
