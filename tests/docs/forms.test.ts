// @vitest-environment happy-dom
// What docs/frameworks.md says of two-way bindings.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { current, load } from "../adapters/load";
import { extract } from "./blocks";

const folder = extract();
const COMPONENTS = {
  vue: (
    view,
    field,
  ) => `<script setup>import { ${view} } from "gargoyle-flags/vue"; import { form } from "./form";
    const shown = ${view}("form", () => form);</script><template><input v-model="shown.${field}" /></template>`,
  svelte: (
    view,
    field,
  ) => `<script>import { ${view} } from "gargoyle-flags/svelte"; import { form } from "./form";
    const shown = ${view}("form", () => form);</script><input bind:value={$shown.${field}} />`,
};
const MOUNTS = {
  vue: `import { createApp } from "vue"; export const start = (target) => createApp(Form).mount(target);`,
  svelte: `import { mount } from "svelte"; export const start = (target) => mount(Form, { target });`,
};
writeFileSync(
  join(folder, "form.js"),
  `export const form = { name: "old", address: { town: "old" } };`,
);

test.each([
  ["vue", "useSnapshot", "name", { throws: true, writes: false }],
  ["vue", "useSnapshot", "address.town", { throws: true, writes: false }],
  ["vue", "useWatch", "name", { throws: false, writes: false }],
  ["vue", "useWatch", "address.town", { throws: false, writes: true }],
  ["svelte", "snapshotStore", "name", { throws: true, writes: false }],
  ["svelte", "snapshotStore", "address.town", { throws: true, writes: false }],
  ["svelte", "watchStore", "name", { throws: true, writes: false }],
  ["svelte", "watchStore", "address.town", { throws: true, writes: true }],
])("in %s, a binding to %s's %s: %o", async (name, view, field, expected) => {
  const file = join(folder, "start.js");
  writeFileSync(join(folder, `Form.${name}`), COMPONENTS[name](view, field));
  writeFileSync(
    file,
    `import Form from "./Form.${name}"; export { form } from "./form"; ${MOUNTS[name]}`,
  );
  const { core, form, start } = await load(current(name), { file });
  onTestFinished(core.init("form").dispose);
  const target = document.createElement("div");
  document.body.replaceChildren(target);
  const input = target.querySelector.bind(target, "input");
  const listen = vi.spyOn(HTMLInputElement.prototype, "addEventListener");
  onTestFinished(() => listen.mockRestore());
  start(target);
  await Promise.resolve();

  input().value = "new";
  const [, onInput] = listen.mock.calls.find(([type]) => type === "input");
  const throws = await (async () => onInput({ target: input() }))().then(
    () => false,
    () => true,
  );
  expect({ throws, writes: JSON.stringify(form).includes("new") }).toEqual(expected);
});
