// @vitest-environment happy-dom
// What one framework does in its own way, for both kinds of view.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { comparing, named } from "./load";
import { probe, useStage } from "./stage";

const both = (list) => [...list, ...comparing(list)];
const pause = () => new Promise((resolve) => setTimeout(resolve, 5));

describe.each(both(named("svelte").slice(0, 1)))("Svelte 5, comparing: $compares", (framework) => {
  const stage = useStage(framework);

  test("a listed store follows state that it first reads after a trigger", async () => {
    const data = { user: { name: "ada" }, rows: [] };
    await stage.mountSearch(stage.newElement(), stage.session, data);
    data.rows.push("a", "b");
    await stage.fire("rows");
    await stage.settle(() => document.querySelector("button").click());
    expect(stage.texts("p")).toEqual(["b"]);
  });

  test("a read that throws is reported, and jams no store", async () => {
    const data = { user: { name: "ada" }, rows: [] };
    const [errors, seen, other] = [[], [], stage.writable(0)];
    stage.session.events.on("error", ({ error }) => errors.push(error.name));
    other.subscribe((value) => seen.push(value));
    await stage.mountSearch(stage.newElement(), stage.session, data);
    data.user = null;
    await stage.fire("rows");
    await pause();
    other.set(1);
    expect([stage.texts("b"), seen, errors]).toEqual([[], [0, 1], ["TypeError"]]);
    data.user = { name: "grace" };
    await stage.fire("rows");
    expect(stage.texts("b")).toEqual(["grace"]);
  });
});

describe.each(both(named("vue")))("Vue, comparing: $compares", (framework) => {
  const stage = useStage(framework);
  const useRows = () =>
    (stage.useWatch ?? stage.useSnapshot)("rows", () => stage.rows, stage.session);
  async function load() {
    await pause();
    stage.rows.push("loaded");
    stage.session.trigger("rows");
  }

  test("the server renders what onServerPrefetch loaded", async () => {
    function setup() {
      const rows = useRows();
      stage.vue.onServerPrefetch(() => rows.value.length === 1 && load());
      return () => rows.value.join();
    }
    expect(await stage.renderToString(stage.vue.createSSRApp({ setup }))).toBe("a,loaded");
    expect(await stage.watchersOf("rows")).toBe(0);
  });

  test("an async setup can wait for its view to change", async () => {
    vi.spyOn(console, "info").mockImplementation(() => {});
    const { createApp, h, Suspense, watch } = stage.vue;
    async function setup() {
      const rows = useRows();
      await Promise.all([new Promise((resolve) => watch(rows, resolve)), load()]);
      return () => h("p", rows.value.join());
    }
    createApp({ render: () => h(Suspense, () => h({ setup })) }).mount(stage.newElement());
    await vi.waitFor(() => expect(stage.texts("p")).toEqual(["a,loaded"]));
  });

  test("a Pinia store that returns a view is hydrated, and the view is no part of its state", async () => {
    const useList = stage.pinia.defineStore("list", () => ({
      rows: useRows(),
      page: stage.vue.ref(1),
    }));
    const pinia = stage.pinia.createPinia();
    pinia.state.value = { list: { rows: ["from the server"], page: 2 } };
    const setup = () => (useList(), () => stage.vue.h("p", `${useList().rows} ${useList().page}`));
    stage.vue.createApp({ setup }).use(pinia).mount(stage.newElement());
    await load();
    await stage.settle(() => {});
    expect(stage.texts("p")).toEqual(["a,loaded 2"]);
    expect(Object.keys(useList(stage.pinia.createPinia()).$state)).toEqual(["page"]);
  });

  test("two apps with their own idPrefix get other ids", () => {
    const ids = ["left", "right"].map((idPrefix) => {
      const setup = () =>
        (
          ({ ns }) =>
          () =>
            ns("input")
        )(stage.adapter.useScope("field"));
      const app = stage.vue.createApp({ setup });
      app.config.idPrefix = idPrefix;
      return app.mount(stage.newElement()).$el.textContent;
    });
    expect(ids).toEqual(["field-left-0-input", "field-right-0-input"]);
  });
});

describe.each(named("preact"))("Preact $major", (framework) => {
  const stage = useStage(framework);
  const h = (...args) => stage.react.createElement(...args);

  test.each(["resolved", "suspended"])(
    "a scope lives as long as its state, to an unmount while %s",
    async (when) => {
      const scopes = new Set();
      let pending;
      const Owner = () => (scopes.add(stage.adapter.useScope()), null);
      function Sibling() {
        if (pending) throw pending.promise;
        return null;
      }
      const tree = () => h(stage.react.Suspense, { fallback: "…" }, h(Owner), h(Sibling));
      const update = await stage.renderInto(stage.newElement(), tree());
      pending = {};
      pending.promise = new Promise((resolve) => (pending.resolve = resolve));
      await update(tree());
      if (when === "resolved") {
        pending = void pending.resolve();
        await pause();
        // Preact 10 starts a suspended component's state afresh.
        const expected = framework.major === 10 ? [true, false] : [false];
        expect([...scopes].map(({ disposed }) => disposed)).toEqual(expected);
      }
      await update(null);
      await pause();
      expect([...scopes].filter(({ disposed }) => !disposed)).toEqual([]);
    },
  );
});

describe.each(both(named("solid").slice(0, 1)))("Solid 1, comparing: $compares", (framework) => {
  const stage = useStage(framework);

  test("a trigger is heard while Suspense is first pending", async () => {
    const count = stage.mountSuspended(stage.newElement(), stage.session, () =>
      stage.core.watch("rows"),
    );
    await stage.fire("rows");
    expect(count()).toBe(1);
  });
});

describe.each(both(named("lit")))("Lit, comparing: $compares", (framework) => {
  const stage = useStage(framework);
  let defined = 0;
  function define(Kind) {
    customElements.define(`quirk-${framework.compares}-${defined++}`, Kind);
    return new Kind();
  }
  const controller = (...args) => new (stage.WatchController ?? stage.SnapshotController)(...args);

  test("willUpdate sees the value for a property that has just changed", async () => {
    const seen = [];
    const element = define(
      class extends stage.LitElement {
        static properties = { at: {} };
        name = controller(this, "rows", () => ["a", "b"][this.at ?? 0], stage.session);
        willUpdate = () => seen.push(this.name.value);
      },
    );
    await document.body.appendChild(element).updateComplete;
    element.at = 1;
    await element.updateComplete;
    expect(seen).toEqual(["a", "b"]);
  });

  test("the listed form follows a session that a context delivers later, and then another", async () => {
    const { ContextConsumer, ContextProvider, ContextRoot } = stage.context;
    const [context, parent] = [Symbol(), stage.newElement()];
    new ContextRoot().attach(parent);
    const element = define(
      class extends stage.LitElement {
        session = new ContextConsumer(this, { context, subscribe: true });
        rows = controller(
          this,
          "rows",
          () => stage.rows,
          () => this.session.value,
        );
        render = () => this.rows.value.join();
      },
    );
    await parent.appendChild(element).updateComplete;
    const provider = new ContextProvider(parent, { context });
    provider.hostConnected();
    for (const session of [stage.session, stage.core.createSession().init("rows")]) {
      provider.setValue(session);
      await element.updateComplete;
      stage.rows.push("b");
      session.trigger("rows");
      await element.updateComplete;
      expect(element.shadowRoot.textContent).toBe(stage.rows.join());
    }
    expect(await stage.watchersOf("rows")).toBe(0);
  });

  test("a read that throws for good rejects the update", async () => {
    let user = { name: "ada" };
    const rejections = [];
    const others = process.rawListeners("unhandledRejection");
    process
      .removeAllListeners("unhandledRejection")
      .on("unhandledRejection", (error) => rejections.push(error.name));
    onTestFinished(() => {
      process.removeAllListeners("unhandledRejection");
      for (const listener of others) process.on("unhandledRejection", listener);
    });
    await stage.show([probe("rows", () => user.name), probe("rows", () => user.name)]);
    user = null;
    stage.session.trigger("rows");
    await pause();
    expect(rejections).toEqual(["TypeError", "TypeError"]);
  });
});

describe.each(named("angular"))("Angular $major", (framework) => {
  const stage = useStage(framework);

  test("a root service that a child's provider makes first gets the app's session", () => {
    const { createEnvironmentInjector, inject, Injector, runInInjectionContext } = stage.angular;
    const SERVICE = new stage.angular.InjectionToken("service");
    const app = createEnvironmentInjector(
      [stage.provideSession(stage.session), { provide: SERVICE, useFactory: stage.injectSession }],
      Injector.NULL,
    );
    const child = createEnvironmentInjector(
      [stage.provideSession(() => inject(SERVICE).scope("child"))],
      app,
    );
    expect(runInInjectionContext(child, stage.injectSession).path).toBe("child");
    expect(app.get(SERVICE)).toBe(stage.session);
  });
});

describe("React 19.10", () => {
  const stage = useStage(named("react")[0]);

  test("counts as newer than 19.2, so a scope lives on in a hidden Activity", async () => {
    stage.pretendVersion("19.10.0");
    const { createElement: h, Activity } = stage.react;
    let scope;
    const Owner = () => ((scope = stage.adapter.useScope()), null);
    const update = await stage.renderInto(stage.newElement(), h(Activity, null, h(Owner)));
    await update(h(Activity, { mode: "hidden" }, h(Owner)));
    await pause();
    expect([stage.react.version, scope.disposed]).toEqual(["19.10.0", false]);
  });
});

describe("a React with no Activity that calls itself 19.2, as that of Next.js 15.5 does", () => {
  const stage = useStage(named("react")[1]);

  test("a scope ends if its component goes while a Suspense above it shows its fallback", async () => {
    stage.pretendVersion("19.2.0-canary");
    const { createElement: h, Suspense } = stage.react;
    const never = new Promise(() => {});
    let scope;
    const Owner = () => ((scope = stage.adapter.useScope()), null);
    function Sibling({ isLoading }) {
      if (isLoading) throw never;
      return null;
    }
    const tree = (isLoading) => h(Suspense, { fallback: "…" }, h(Owner), h(Sibling, { isLoading }));
    const update = await stage.renderInto(stage.newElement(), tree(false));
    await update(tree(true));
    await pause();
    expect([document.body.textContent, scope.disposed]).toEqual(["…", false]);
    await update(null);
    await pause();
    expect(scope.disposed).toBe(true);
  });
});
