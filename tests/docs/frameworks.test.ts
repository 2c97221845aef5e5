// @vitest-environment happy-dom
// Each example with a view works with the diagnosis silent, which speaks once its trigger is taken out.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { current, load } from "../adapters/load";
import { thrownBy } from "../thrown";
import { extract, extractWithoutTriggers } from "./blocks";

const PAGES = ["docs/frameworks.md", "README.md", "docs/recipes.md"];
const folders = { right: extract(...PAGES), wrong: extractWithoutTriggers(...PAGES) };
for (const folder of Object.values(folders)) {
  const reactExample = readFileSync(join(folder, "react.jsx"), "utf8");
  writeFileSync(join(folder, "preact.jsx"), reactExample.replace("/react", "/preact"));
}

/** For each framework: its imports, and how to mount `Rows` and return what unmounts it. */
const STARTS = {
  react: [
    `import { createRoot } from "react-dom/client";`,
    "const root = createRoot(target); root.render(<Rows />); return () => root.unmount();",
  ],
  preact: [
    `import { render } from "preact";`,
    "render(<Rows />, target); return () => render(null, target);",
  ],
  vue: [
    `import { createApp } from "vue";`,
    "const app = createApp(Rows); app.mount(target); return app.unmount;",
  ],
  svelte: [
    `import { mount, unmount } from "svelte";`,
    "const app = mount(Rows, { target }); return () => unmount(app);",
  ],
  solid: [`import { render } from "solid-js/web";`, "return render(() => <Rows />, target);"],
  angular: [
    `import "@angular/compiler"; import { bootstrapApplication } from "@angular/platform-browser";`,
    "const app = await bootstrapApplication(Rows); return () => app.destroy();",
  ],
  lit: ["", "target.append(new Rows()); return () => target.replaceChildren();"],
};

async function loadScript(name, folder, code) {
  const file = join(folder, "start.jsx");
  writeFileSync(file, code);
  globalThis.IS_REACT_ACT_ENVIRONMENT = false;
  const loaded = await load(current(name), { file });
  const { check, stop } = loaded.diagnose({ write() {} });
  const target = document.createElement(name === "angular" ? "app-rows" : "div");
  document.body.replaceChildren(target);
  onTestFinished(() => void [stop(), loaded.core.getSession().dispose(), localStorage.clear()]);
  const button = () => (target.firstChild?.shadowRoot ?? target).querySelector("button");
  const shows = (text) => vi.waitFor(() => expect(button().textContent).toBe(text), 10_000);
  return { ...loaded, check, target, button, shows };
}

async function clickExample(name, example, folder, firstText) {
  const [imports, mount] = STARTS[name];
  const code = `${imports} import Rows from "./${example}"; export async function start(target) { ${mount} }`;
  const app = await loadScript(name, folder, code);
  onTestFinished(await app.start(app.target));
  await app.shows(firstText);
  // React subscribes a little after it has drawn.
  await new Promise((resolve) => setTimeout(resolve, 20));
  app.button().click();
  return app;
}

const EXAMPLES = [
  ...[
    ["react", "App.tsx"],
    ["react", "react.jsx"],
    ["react", "large.jsx"],
    ["preact", "preact.jsx"],
    ["vue", "rows.vue"],
    ["svelte", "rows.svelte"],
    ["solid", "solid.jsx"],
    ["angular", "angular.ts"],
    ["lit", "lit.ts"],
  ].map((each) => [...each, "setosa", "setosa, virginica"]),
  ["svelte", "row.svelte", "No such row yet", "virginica"],
  ["react", "window.jsx", "#0 €0, #1 €0, #2 €0", "#3 €0, #4 €0, #5 €0"],
  ["react", "theme.tsx", "light", "dark"],
];

test.each([...EXAMPLES, ["react", "likes.jsx", "0 likes", "1 likes"]])(
  "the %s example %s shows a click, with the diagnosis silent",
  async (name, example, before, after) => {
    const { shows, check } = await clickExample(name, example, folders.right, before);
    await shows(after);
    check();
  },
);

test.each(EXAMPLES)(
  "without its trigger, the %s example %s is reported",
  async (name, example, before) => {
    // A page can define each custom element only once.
    const file = join(folders.wrong, example);
    if (name === "lit")
      writeFileSync(file, readFileSync(file, "utf8").replace("app-rows", "wrong-rows"));
    const { check } = await clickExample(name, example, folders.wrong, before);
    await vi.waitFor(() => expect(thrownBy(check).code).toBe("MISSED_TRIGGER"));
  },
);

describe("the window of rows, under a feed", () => {
  async function feed(folder) {
    const code = `import { Profiler } from "react"; import { createRoot } from "react-dom/client";
      import Prices from "./window.jsx"; export { pricesStore } from "./window.jsx";
      export function start(target, onRender, root = createRoot(target)) {
        root.render(<Profiler id="prices" onRender={onRender}><Prices /></Profiler>);
        return () => root.unmount();
      }`;
    const app = await loadScript("react", folder, code);
    const onRender = vi.fn();
    onTestFinished(app.start(app.target, onRender));
    await app.shows("#0 €0, #1 €0, #2 €0");
    for (let price = 1; price <= 100; price++) await app.pricesStore().receive(1, price);
    return { ...app, onRender };
  }

  test("it renders once for a frame's ticks, with the diagnosis silent", async () => {
    const { shows, check, onRender } = await feed(folders.right);
    await shows("#0 €0, #1 €100, #2 €0");
    expect(onRender).toHaveBeenCalledTimes(2);
    check();
  });

  test("it is reported without its trigger", async () => {
    const { check } = await feed(folders.wrong);
    await vi.waitFor(() => expect(thrownBy(check).code).toBe("MISSED_TRIGGER"));
  });
});

test("a new user id resets every store", async () => {
  const code = `import { createRoot } from "react-dom/client"; import { App } from "./reset"; import Rows from "./react.jsx";
    export const start = (target, root = createRoot(target)) => (id) => root.render(id && <App userId={id}><Rows /></App>);`;
  const { start, target, shows, button, check } = await loadScript("react", folders.right, code);
  const signIn = start(target);
  signIn("ada");
  await shows("setosa");
  button().click();
  await shows("setosa, virginica");
  signIn("grace");
  await shows("setosa");
  await vi.waitFor(check);
  signIn(null);
});

test("a stored theme comes after a hydration with no mismatch", async () => {
  const code = `import { hydrateRoot } from "react-dom/client"; import Theme from "./theme";
    export const start = (target, onRecoverableError) => hydrateRoot(target, <Theme />, { onRecoverableError });`;
  const { start, target, shows } = await loadScript("react", folders.right, code);
  const onMismatch = vi.fn();
  localStorage.setItem("theme", "sepia");
  target.innerHTML = "<button>light</button>";
  const root = start(target, onMismatch);
  await shows("sepia");
  root.unmount();
  expect(onMismatch).not.toHaveBeenCalled();
});
