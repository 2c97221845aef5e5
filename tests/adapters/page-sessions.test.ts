// @vitest-environment happy-dom
// In a page: which session a hook gets, and how long a provider's own one lasts.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import manifest from "../../package.json";
import { frameworks, named } from "./load";
import { probe, useStage } from "./stage";

const pause = (ms = 5) => new Promise((resolve) => setTimeout(resolve, ms));
const takeWarnings = (stage) => stage.warnings.splice(0).map(([text]) => text);

/** For what React must do in its own time, which `act` would hurry. */
function leaveAct() {
  globalThis.IS_REACT_ACT_ENVIRONMENT = false;
  onTestFinished(() => void (globalThis.IS_REACT_ACT_ENVIRONMENT = true));
}

mkdirSync(".scratch", { recursive: true });
const folder = mkdtempSync(join(process.cwd(), ".scratch/copies-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Returns a fixture that also exports `copy`: the adapter with its core, bundled once more. */
function withSecondCopy({ name }) {
  buildSync({
    entryPoints: [`dist/${name}.js`],
    outfile: join(folder, `${name}-copy.js`),
    external: Object.keys(manifest.peerDependencies),
    tsconfigRaw: {},
    bundle: true,
    format: "esm",
  });
  const file = join(folder, `${name}.js`);
  const fixture = JSON.stringify(join(process.cwd(), "tests/adapters/fixtures", name));
  writeFileSync(file, `export * from ${fixture}; export * as copy from "./${name}-copy.js";`);
  return file;
}

const withProviders = frameworks.filter(({ name }) => name !== "lit");

describe.each(withProviders)("bundled twice, $name $major", (framework) => {
  const stage = useStage(framework, { file: withSecondCopy(framework) });

  test("the hooks of one copy see the other's provider", async () => {
    const { useSession, injectSession, useWatch } = stage.copy;
    expect(useSession ?? injectSession).not.toBe(stage.adapter.useSession ?? stage.injectSession);
    const seen = new Set();
    function afterWatch() {
      seen.add((useSession ?? injectSession)());
      // The default session lacks this flag.
      useWatch?.("rows");
    }
    await stage.show([probe("rows", undefined, { afterWatch })]);
    expect([...seen]).toEqual([stage.session]);
  });
});

describe.each(named("angular"))("with no provider, inside a scope, Angular $major", (framework) => {
  const stage = useStage(framework);

  test("a view outlives that scope, and injectScope is a child of the root", () => {
    const { createEnvironmentInjector, Injector, runInInjectionContext } = stage.angular;
    const dialog = stage.session.scope("dialog");
    const injector = createEnvironmentInjector([], Injector.NULL);
    const make = () => [stage.adapter.injectWatch("rows"), stage.adapter.injectScope("own")];
    const [count, own] = dialog.run(() => runInInjectionContext(injector, make));
    count();
    dialog.dispose();
    stage.session.trigger("rows");
    expect([count(), own.disposed, own.path]).toEqual([1, false, "own-1"]);
  });
});

describe.each(named("vue"))("Vue with no provider, inside a scope", (framework) => {
  const stage = useStage(framework);

  test("useOn acts in that scope, also when debounced, and outlives it", async () => {
    const dialog = stage.session.scope("dialog").init("own");
    const heard = [];
    const note = () => heard.push(stage.core.getSession().path);
    let own;
    function setup() {
      own = stage.adapter.useScope();
      stage.adapter.useOn(["own", "rows"], note, { immediate: true });
      stage.adapter.useOn("own", stage.core.debounce(0, note));
      return () => null;
    }
    dialog.run(() => stage.vue.createApp({ setup }).mount(stage.newElement()));
    dialog.trigger("own");
    await vi.waitFor(() => expect(heard).toHaveLength(3));
    dialog.dispose();
    await stage.fire("rows");
    expect([heard, own.disposed]).toEqual([Array(4).fill("dialog"), false]);
  });

  test("a view outside any component still ends with that scope", async () => {
    const scope = stage.session.scope();
    void scope.run(() => stage.effectScope().run(() => stage.useWatch("rows"))).value;
    scope.dispose();
    expect(await stage.watchersOf("rows")).toBe(0);
  });
});

describe.each(named("solid"))("Solid $major", (framework) => {
  const stage = useStage(framework);

  test("a page that a form's listener switches to follows its flag", async () => {
    onTestFinished(stage.core.init("page", "saved").dispose);
    await stage.mountWizard(stage.newElement());
    await stage.settle(() => stage.core.trigger("saved"));
    await stage.settle(() => stage.core.trigger("page"));
    expect(stage.texts("p")).toEqual(["1"]);
  });

  test("a provider follows its session prop, and ends only a session that it made", async () => {
    const other = stage.core.createSession().init("rows");
    const sessions = [];
    const afterWatch = ({ useSession }) => sessions.push(useSession());
    const view = probe(() => stage.core.init("rows").watch("rows"), undefined, { afterWatch });
    const setSession = await stage.mountSwitching(stage.newElement(), view);
    other.trigger("rows");
    for (const session of [stage.session, other, other]) await setSession(session);
    await stage.settle(() => other.trigger("rows"));
    expect(stage.texts("p")).toEqual(["2"]);
    expect(sessions.map(({ disposed }) => disposed)).toEqual([true, false, false]);
    expect(await stage.watchersOf("rows")).toBe(0);
  });
});

describe.each(named("react"))("React $major", (framework) => {
  const stage = useStage(framework);
  const h = (...args) => stage.react.createElement(...args);

  test.each(["useWatch", "useSnapshot"])(
    "a dialog's listener renders a badge with %s, and both go on hearing",
    async (useView) => {
      const { useLoad, useOn, useScope } = stage.adapter;
      onTestFinished(stage.core.init("saved").dispose);
      const [heard, loaded] = [vi.fn(), vi.fn()];
      function Dialog({ onSaved }) {
        useOn("saved", () => void [heard(), stage.flushSync(onSaved)], { session: useScope() });
        return null;
      }
      function Badge() {
        useLoad("data", loaded);
        return h(
          "p",
          null,
          stage.adapter[useView]("saved", () => stage.core.watch("saved")),
        );
      }
      function Page({ isOpen }) {
        const [, rerender] = stage.react.useState();
        return h("div", null, h(Badge), isOpen && h(Dialog, { onSaved: () => rerender({}) }));
      }
      const update = await stage.renderInto(stage.newElement(), h(Page, { isOpen: true }));
      const save = () => stage.react.act(async () => stage.core.trigger("saved"));
      for (let time = 0; time < 3; time++) await save();
      await update(h(Page, { isOpen: false }));
      await save();
      expect([heard.mock.calls.length, loaded.mock.calls.length]).toEqual([3, 1]);
      expect(stage.texts("p")).toEqual(["4"]);
    },
  );
});

describe.each(named("react 19"))("React 19", (framework) => {
  const stage = useStage(framework);
  const h = (...args) => stage.react.createElement(...args);

  test("a provider that waits to commit keeps its session while another root mounts one", async () => {
    const { SessionProvider, useSession } = stage.adapter;
    const sessions = new Set();
    const Inner = () => (sessions.add(useSession()), h("p", null, "widget"));
    const loaded = { default: () => h(SessionProvider, null, h(Inner)) };
    let arrive;
    const Widget = stage.react.lazy(() => new Promise((resolve) => (arrive = resolve)));
    const [first, second] = [1, 2].map(() => stage.createRoot(stage.newElement()));
    leaveAct();
    // React 19 holds the commit of a retry until the fallback has been up for 300 ms.
    first.render(h(stage.react.Suspense, { fallback: "…" }, h(Widget)));
    await vi.waitFor(() => expect(document.body.textContent).toBe("…"), {
      timeout: 10_000,
      interval: 1,
    });
    // React prerenders right after that commit. A widget that had arrived by then would render twice.
    // Its scheduler works in turns of the event loop, which a busy machine makes longer than any pause.
    await pause();
    for (let turn = 0; turn < 50; turn++) await new Promise(setImmediate);
    arrive(loaded);
    await vi.waitFor(() => expect(sessions.size).toBe(1), { timeout: 10_000, interval: 1 });
    stage.flushSync(() => second.render(h(SessionProvider)));
    await vi.waitFor(() => expect(stage.texts("p")).toEqual(["widget"]), 10_000);
    await pause();
    expect([...sessions].map(({ disposed }) => disposed)).toEqual([false]);
  });
});

describe.each(named("react", "preact"))("$name $major", (framework) => {
  const stage = useStage(framework);
  const h = (...args) => stage.react.createElement(...args);
  const under = (child) => h(stage.adapter.SessionProvider, { session: stage.session }, child);

  test("many providers, side by side or in turn, are silent", async () => {
    const provider = (key) => h(stage.adapter.SessionProvider, { key }, h("p"));
    const keys = [...Array(50).keys()];
    const update = await stage.renderInto(stage.newElement(), keys.map(provider));
    for (const key of keys) await update(provider(`next ${key}`));
    expect(stage.texts("p")).toHaveLength(1);
  });

  test("a child that suspends on its store's promise is shown, or the console gives the remedy", async () => {
    let attempts = 0;
    const store = stage.core.defineStore("slow", () => {
      const state = { isReady: ++attempts > 60 };
      state.promise = pause(1).then(() => (state.isReady = true));
      return state;
    });
    function Child() {
      const { isReady, promise } = stage.adapter.useStore(store);
      if (!isReady) throw promise;
      return h("p", null, "ready");
    }
    const provider = h(stage.adapter.SessionProvider, null, h(Child));
    await stage.renderInto(stage.newElement(), h(stage.react.Suspense, null, provider));
    leaveAct();
    await vi.waitFor(() => expect(stage.texts("p")).toEqual(["ready"]), 30_000);
    const remedy = expect.stringContaining("Put a Suspense inside the provider");
    expect(takeWarnings(stage)).toEqual(attempts > 1 ? [remedy] : []);
  });

  function defineNames() {
    return stage.core.defineStore("names", (session) => {
      const data = { name: "empty", loads: 0 };
      function put({ name }) {
        data.name = name;
        data.loads++;
        session.trigger("rows");
      }
      return { data, put };
    });
  }

  test.each(["before", "after"])(
    "a store that a hot reload replaces %s useLoad is loaded again",
    async (when) => {
      const value = { name: "ada" };
      const first = defineNames();
      function Page({ store }) {
        stage.adapter.useStore(when === "before" ? store : first);
        stage.adapter.useLoad(value, (next) => first().put(next));
        const { data } = stage.adapter.useStore(store);
        const text = stage.adapter.useSnapshot("rows", () => `${data.name} ${data.loads}`);
        return h("p", null, text);
      }
      const update = await stage.renderInto(stage.newElement(), under(h(Page, { store: first })));
      await update(under(h(Page, { store: defineNames() })));
      expect(stage.texts("p")).toEqual(["ada 1"]);
    },
  );

  test.each(["useWatch", "useSnapshot"])(
    "an inline value below a parent's %s of that store comes to rest, and is named",
    async (useView) => {
      const store = defineNames();
      function Child({ name }) {
        stage.adapter.useLoad({ name }, stage.adapter.useStore(store).put);
        return null;
      }
      function Parent({ name }) {
        const { data } = stage.adapter.useStore(store);
        return h("p", null, stage.adapter[useView]("rows", () => data).name, h(Child, { name }));
      }
      const update = await stage.renderInto(stage.newElement(), under(h(Parent, { name: "ada" })));
      await update(under(h(Parent, { name: "grace" })));
      await stage.settle(() => {});
      expect(stage.texts("p")).toEqual(["grace"]);
      expect(takeWarnings(stage)).toEqual([expect.stringContaining("useLoad has stopped a loop")]);
    },
  );

  test("many new values in a row are all loaded, in silence", async () => {
    const store = defineNames();
    const Child = ({ value }) => void stage.adapter.useLoad(value, store(stage.session).put);
    function Parent({ value }) {
      const name = stage.adapter.useWatch("rows", () => store().data.name);
      return h("p", null, name, h(Child, { value }));
    }
    const update = await stage.renderInto(stage.newElement(), null);
    for (let name = 0; name < 30; name++) await update(under(h(Parent, { value: { name } })));
    expect([stage.texts("p"), store(stage.session).data.loads]).toEqual([["29"], 30]);
  });
});
