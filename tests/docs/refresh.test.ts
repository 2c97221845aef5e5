// @vitest-environment happy-dom
// Each block of docs/refresh.md on its real framework, with the diagnosis silent.
import {
  afterEach,
  beforeAll,
  beforeEach,
  describe,
  expect,
  onTestFinished,
  test,
  vi,
} from "vitest";
import { named } from "../adapters/load";
import { extractRefreshApps, listFrameworks, loadBeside } from "./refresh-apps";

const folder = extractRefreshApps();

/** Each `visit` mounts the list at page 1, and returns `{ turnTo, leave }`. */
const VISITS = {
  react: `import { StrictMode } from "react"; import { createRoot } from "react-dom/client"; import List from "./UserList";
    export function visit(target, root = createRoot(target)) {
      const turnTo = (page) => root.render(<StrictMode><List page={page} /></StrictMode>);
      turnTo(1);
      return { turnTo, leave: () => root.unmount() };
    }`,
  vue: `import { createApp, h, ref } from "vue"; import List from "./user-list.vue";
    export function visit(target, page = ref(1)) {
      const app = createApp(() => h(List, { page: page.value }));
      app.mount(target);
      return { turnTo: (next) => (page.value = next), leave: app.unmount };
    }`,
  svelte: `import { mount, unmount } from "svelte"; import { writable } from "svelte/store"; import Pages from "./Pages.svelte";
    export function visit(target, page = writable(1)) {
      const app = mount(Pages, { target, props: { page } });
      return { turnTo: page.set, leave: () => unmount(app) };
    }`,
  solid: `import { createSignal } from "solid-js"; import { render } from "solid-js/web"; import List from "./solid-list.jsx";
    export function visit(target, [page, turnTo] = createSignal(1)) {
      return { turnTo, leave: render(() => <List page={page()} />, target) };
    }`,
  angular: `import List from "./angular-list"; import * as angular from "@angular/core";
    import { bootstrapApplication } from "@angular/platform-browser";
    const zoneless = MAJOR === 19 ? "provideExperimentalZonelessChangeDetection" : "provideZonelessChangeDetection";
    export async function visit(target) {
      target.append(document.createElement("user-list"));
      const app = await bootstrapApplication(List, { providers: [angular[zoneless]()] });
      return { turnTo: app.components[0].instance.page.set, leave: () => app.destroy() };
    }`,
  // It comes back to the same element.
  lit: `import List from "./lit-list.js"; customElements.define("lit-list", List);
    const list = new List();
    export function visit(target) {
      target.append(Object.assign(list, { page: 1 }));
      return { turnTo: (page) => (list.page = page), leave: () => list.remove() };
    }`,
};

let version, requests, target;
const shown = () => (target.firstChild?.shadowRoot ?? target).querySelector("p")?.textContent;
const shows = (text) => vi.waitFor(() => expect(shown()).toBe(text), 10_000);
const pause = () => new Promise((resolve) => setTimeout(resolve, 30));

/** Answers the requests so far, newest first, as a server may whose client ignores its signal. */
async function answerBackwards() {
  await vi.waitFor(() => expect(requests).not.toEqual([]), 10_000);
  await pause();
  for (const answer of requests.splice(0).reverse()) await answer();
}

beforeEach(() => {
  [version, requests, target] = [0, [], document.createElement("div")];
  document.body.replaceChildren(target);
  globalThis.IS_REACT_ACT_ENVIRONMENT = false;
  globalThis.api = {
    getUsers(page) {
      const names = [`page ${page}`, `version ${version}`];
      return new Promise((resolve) => requests.push(() => resolve(names)));
    },
  };
  for (const level of ["warn", "error", "log"])
    vi.spyOn(console, level).mockClear().mockReturnValue();
});
afterEach(() => expect([...console.warn.mock.calls, ...console.error.mock.calls]).toEqual([]));

function useApp(framework, code) {
  const app = {};
  beforeAll(async () => void Object.assign(app, await loadBeside(folder, framework, code)));
  beforeEach(() => {
    const { check, stop } = app.diagnose();
    return () => void [check(), stop(), app.core.getSession().dispose()];
  });
  return app;
}

describe.each(listFrameworks)("the list in $name $major", (framework) => {
  const app = useApp(framework, VISITS[framework.name]);

  test("after a save and two turns of the page, the newest page wins", async () => {
    const { turnTo, leave } = await app.visit(target);
    onTestFinished(leave);
    await answerBackwards();
    await shows("page 1, version 0");
    version++;
    app.flagsStore().trigger("users");
    const idle = app.core.whenIdle(app.flagsStore(), "users");
    for (const page of [2, 3]) await pause().then(() => turnTo(page));
    await answerBackwards();
    await idle;
    await shows("page 3, version 1");
    await pause();
    expect([shown(), requests]).toEqual(["page 3, version 1", []]);
  });

  test("a trigger makes one request in each of four visits, and none after them", async () => {
    const { trigger } = app.flagsStore();
    for (let count = 0; count < 4; count++) {
      const { leave } = await app.visit(target);
      await answerBackwards();
      await shows(`page 1, version ${version}`);
      version++;
      trigger("users");
      await pause();
      expect(requests).toHaveLength(1);
      await answerBackwards();
      await shows(`page 1, version ${version}`);
      await leave();
      target.replaceChildren();
    }
    trigger("users");
    await pause();
    expect(requests).toEqual([]);
  });
});

describe.each(named("vue"))("the list under Vue's KeepAlive", (framework) => {
  const app = useApp(
    framework,
    `import { createApp, h, KeepAlive, ref } from "vue"; import List from "./user-list.vue";
    export const isOpen = ref(true);
    export const mount = (target) => createApp(() => h(KeepAlive, null, [isOpen.value ? h(List, { page: 1 }) : null])).mount(target);`,
  );

  test("a hidden list loads nothing, and catches up when it is shown", async () => {
    app.mount(target);
    await answerBackwards();
    await shows("page 1, version 0");
    app.isOpen.value = false;
    await shows(undefined);
    version++;
    app.flagsStore().trigger("users");
    await pause();
    expect(requests).toEqual([]);
    app.isOpen.value = true;
    await answerBackwards();
    await shows("page 1, version 1");
  });
});

const NOTICES = {
  react: `import { StrictMode } from "react"; import { createRoot } from "react-dom/client"; import Notice from "./class.jsx";
    export function visit(target, root = createRoot(target)) {
      root.render(<StrictMode><Notice /></StrictMode>);
      return () => root.unmount();
    }`,
  vue: `import { createApp } from "vue"; import Notice from "./options.vue";
    export const visit = (target, app = createApp(Notice)) => (app.mount(target), app.unmount);`,
};

describe.each(named("react", "vue"))("the component with no hooks in $name $major", (framework) => {
  const app = useApp(framework, NOTICES[framework.name]);

  test("a trigger runs one listener in each of four visits, and none after them", async () => {
    const { events, trigger } = app.flagsStore();
    const onRun = vi.fn();
    events.on("run", onRun);
    for (let count = 0; count < 4; count++) {
      const leave = app.visit(target);
      await shows("");
      await pause();
      trigger("users");
      await shows("The users have changed.");
      leave();
    }
    trigger("users");
    await pause();
    expect(onRun).toHaveBeenCalledTimes(4);
  });
});
