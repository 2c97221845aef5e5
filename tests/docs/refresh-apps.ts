// The list of docs/refresh.md as a whole app in each framework. `globalThis.api` stands for the user's server.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { load, named } from "../adapters/load";
import { blocksOf, extract } from "./blocks";

const PAGE = "docs/refresh.md";
const fragmentWith = (text) => blocksOf(PAGE).find(({ code }) => code.includes(text)).code;
const SHARED = `import { flagsStore } from "./flags"; import { followUsers } from "./users";`;

/** The components that the page shows only a part of. */
const COMPONENTS = {
  "api.ts": `export const getUsers = (...args) => globalThis.api.getUsers(...args);
    export const saveUser = (name) => globalThis.api.saveUser(name);`,
  "List.svelte": `<script>
      import { useStore } from "gargoyle-flags/svelte"; import { untrack } from "svelte"; ${SHARED}
      const { page } = $props();
      const flags = useStore(flagsStore);
      let list = $state();
      ${fragmentWith("$effect(")}
    </script><p>{list?.names.join(", ")}</p>`,
  "Pages.svelte": `<script>import List from "./List.svelte"; const { page } = $props();</script><List page={$page} />`,
  "solid-list.jsx": `import { useStore } from "gargoyle-flags/solid"; ${SHARED}
    import { createEffect, createSignal, onCleanup, untrack } from "solid-js";
    export default function List(props) {
      const flags = useStore(flagsStore);
      const [list, setList] = createSignal();
      ${fragmentWith("createEffect(")}
      return <p>{list()?.names.join(", ")}</p>;
    }`,
  "angular-list.ts": `import "@angular/compiler"; import { injectStore } from "gargoyle-flags/angular"; ${SHARED}
    import { afterRenderEffect, Component, signal, untracked } from "@angular/core";
    @Component({ selector: "user-list", template: "<p>{{ list()?.names?.join(', ') }}</p>" })
    export default class List {
      page = signal(1);
      flags = injectStore(flagsStore);
      list = signal(undefined);
      constructor() { ${fragmentWith("afterRenderEffect(")} }
    }`,
  "lit-list.js": `import { html, LitElement } from "lit"; ${SHARED}
    ${fragmentWith("extends LitElement")}
    export default class extends UserList {
      render() { return html\`<p>\${this.list?.names.join(", ")}</p>\`; }
    }`,
};

/** Writes the page's files and those components to a folder that lasts for this test file. */
export function extractRefreshApps(...otherPages) {
  const folder = extract(PAGE, ...otherPages);
  for (const [file, code] of Object.entries(COMPONENTS)) writeFileSync(join(folder, file), code);
  return folder;
}

/** Bundles `code` beside those files. The result has its exports, and the store of flags. */
export function loadBeside(folder, framework, code, options?) {
  const file = join(folder, "start.jsx");
  writeFileSync(file, `export { flagsStore } from "./flags"; ${code}`);
  return load(framework, { file, ...options });
}

/** The page's fragments are for Svelte 5 and Solid 1. */
export const listFrameworks = named("react", "vue", "svelte 5", "solid 1", "angular", "lit");
