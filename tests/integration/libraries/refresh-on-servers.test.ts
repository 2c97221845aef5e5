// On a server, the blocks of docs/refresh.md render, load nothing and leave no listener.
import { expect, test, vi } from "vitest";
import { current } from "../../adapters/load";
import { extractRefreshApps, loadBeside } from "../../docs/refresh-apps";
import { home } from "../../home";

const folder = extractRefreshApps();

const RENDERS = {
  react: `import { renderToString } from "react-dom/server";
    import List from "./UserList"; import SaveUser from "./SaveUser"; import Notice from "./class.jsx";
    export const render = () => renderToString(<><List page={1} /><SaveUser name="Bo" /><Notice /></>);`,
  vue: `import { createSSRApp, h } from "vue"; import { renderToString } from "vue/server-renderer";
    import List from "./user-list.vue"; import Notice from "./options.vue";
    export const render = () => renderToString(createSSRApp(() => [h(List, { page: 1 }), h(Notice)]));`,
  svelte: `import * as server from "svelte/server"; import List from "./List.svelte";
    export const render = () => server.render(List, { props: { page: 1 } }).body;`,
  solid: `import { renderToString } from "solid-js/web"; import List from "./solid-list.jsx";
    export const render = () => renderToString(() => <List page={1} />);`,
  angular: `import List from "./angular-list"; import { bootstrapApplication } from "@angular/platform-browser";
    import { provideServerRendering, renderApplication } from "@angular/platform-server";
    const start = (context) => bootstrapApplication(List, { providers: [provideServerRendering()] }, context);
    export const render = () => renderApplication(start, { document: "<user-list></user-list>" });`,
  lit: `import * as server from "@lit-labs/ssr"; import { collectResult } from "@lit-labs/ssr/lib/render-result.js";
    import { html } from "lit"; import List from "./lit-list.js"; customElements.define("user-list", List);
    export const render = () => collectResult(server.render(html\`<user-list page="1"></user-list>\`));`,
};

test.each(Object.keys(RENDERS))("a server render in %s makes no request", async (name) => {
  const getUsers = vi.fn(async () => []);
  globalThis.api = { getUsers };
  const app = await loadBeside(folder, { ...current(name), home }, RENDERS[name], { server: true });
  // React and Vue also render the component with no hooks.
  const paragraphs = (await app.render()).match(/<p\b/g);
  expect(paragraphs).toHaveLength(["react", "vue"].includes(name) ? 2 : 1);

  const { dispose, events, flush, trigger } = app.flagsStore();
  const onRun = vi.fn();
  events.on("run", onRun);
  trigger("users");
  flush();
  dispose();
  expect([getUsers.mock.calls, onRun.mock.calls]).toEqual([[], []]);
});
