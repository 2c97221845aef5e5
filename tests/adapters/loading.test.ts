// @vitest-environment happy-dom
// In React and Preact: a server's data, and a provider's own session.
import { describe, expect, test, vi } from "vitest";
import { collectGarbage } from "../collect-garbage";
import { runInNode } from "../node";
import { named } from "./load";
import { useStage } from "./stage";

const pause = () => new Promise((resolve) => setTimeout(resolve, 30));

function useApp(framework) {
  const stage = useStage(framework);
  const h = (...args) => stage.react.createElement(...args);
  const app = { stage, h };

  /** A header and a page that share a store. The page suspends until `gate` is unset. */
  app.create = (useView = "useWatch") => {
    const { useLoad, useStore, SessionProvider } = stage.adapter;
    const state = { gate: undefined, loads: [], headerRenders: 0 };
    const titleStore = stage.core.defineStore("title", (session) => {
      const { derive, trigger, watch } = session.init("title");
      let title = "none";
      function put(project) {
        state.loads.push(project.title);
        title = project.title;
        trigger("title");
      }
      return { put, title: derive(() => (watch("title"), title)) };
    });
    const Header = stage.react.memo(() => {
      state.headerRenders++;
      return h("b", null, stage.adapter[useView](useStore(titleStore).title));
    });
    function Page({ project }) {
      const store = useStore(titleStore);
      useLoad(project, store.put);
      const title = stage.adapter[useView](store.title);
      if (state.gate && project.suspends) throw state.gate;
      return h("p", null, title);
    }
    const tree = (page, session = stage.session) =>
      h(SessionProvider, { session }, h(Header), h(stage.react.Suspense, { fallback: "…" }, page));
    return { state, tree, Page, store: () => titleStore(stage.session) };
  };
  return app;
}

const inBothViews = (list) =>
  list.flatMap((each) => ["useWatch", "useSnapshot"].map((view) => ({ ...each, view })));

describe.each(inBothViews(named("react", "preact")))("$name $major, $view", (framework) => {
  const { stage, h, create } = useApp(framework);
  const { texts } = stage;

  test("useLoad loads for a new value or session, and the header catches up with no warning", async () => {
    const { state, tree, Page } = create(framework.view);
    const [one, two] = [{ title: "one" }, { title: "two" }];
    const update = await stage.renderInto(stage.newElement(), tree(h(Page, { project: one })));
    expect(texts("b, p")).toEqual(["one", "one"]);
    await update(tree(h(Page, { project: one })));
    await update(tree(h(Page, { project: two })));
    expect([texts("b, p"), state.loads]).toEqual([
      ["two", "two"],
      ["one", "two"],
    ]);
    await update(tree(h(Page, { project: two }), stage.core.createSession()));
    expect([texts("b, p"), state.loads.length]).toEqual([["two", "two"], 3]);
  });

  test("a value that is new at each render does not loop", async () => {
    const { state, tree, store } = create(framework.view);
    function Inline({ title }) {
      stage.adapter.useLoad({ title }, store().put);
      return h("p", null, stage.adapter[framework.view](store().title));
    }
    const update = await stage.renderInto(stage.newElement(), tree(h(Inline, { title: "one" })));
    await update(tree(h(Inline, { title: "two" })));
    await pause();
    expect(texts("b, p")).toEqual(["two", "two"]);
    expect(state.loads.length).toBeLessThan(5);
  });

  test("the values of earlier loads are not kept", async () => {
    const { tree, Page } = create(framework.view);
    const update = await stage.renderInto(stage.newElement(), null);
    const references = [];
    for (let at = 0; at < 20; at++) {
      const project = { title: `${at}` };
      references.push(new WeakRef(project));
      await update(tree(h(Page, { project })));
    }
    await pause();
    collectGarbage();
    // The framework itself may hold the props of a few renders.
    expect(references.filter((each) => each.deref()).length).toBeLessThan(5);
  });

  test("a setup that a page first uses may fire a flag of a mounted view", async () => {
    const { tree, store } = create(framework.view);
    const late = stage.core.defineStore("late", () => store().put({ title: "set up" }));
    const update = await stage.renderInto(stage.newElement(), tree(null));
    await update(tree(h(() => (stage.adapter.useStore(late), null))));
    expect(texts("b")).toEqual(["set up"]);
  });

  test("a load that never commits still shows, and does not go round", async () => {
    const { state, tree, Page } = create(framework.view);
    const update = await stage.renderInto(stage.newElement(), tree(null));
    state.gate = new Promise(() => {});
    await update(tree(h(Page, { project: { title: "one", suspends: true } })));
    await stage.settle(() => {});
    await pause();
    expect(texts("b")).toEqual(["one"]);
    expect(state.loads.length).toBeLessThan(6);
  });
});

describe.each(inBothViews(named("react")))("React $major, $view", (framework) => {
  const { stage, h, create } = useApp(framework);
  const { texts } = stage;
  const act = (action) => stage.react.act(async () => void (await action()));

  test.each([false, true])(
    "a suspended transition settles, and never goes back (reused: %s)",
    async (isReused) => {
      const { state, tree, Page, store } = create(framework.view);
      const [one, two] = [{ title: "one" }, { title: "two", suspends: true }];
      let setProject, rerender, open;
      function Router() {
        const [project, set] = stage.react.useState(one);
        [setProject, [, rerender]] = [set, stage.react.useState()];
        return h(Page, { project, key: isReused ? "" : project.title });
      }
      await stage.renderInto(stage.newElement(), h(stage.react.StrictMode, null, tree(h(Router))));
      state.loads.length = 0;
      state.gate = new Promise((resolve) => (open = resolve));
      await act(() => stage.react.startTransition(() => setProject(two)));
      await act(() => rerender({}));
      const loads = state.loads.length;
      await act(pause);
      expect([new Set(state.loads), state.loads.length]).toEqual([new Set(["two"]), loads]);

      // A view that is held for a repeated load still hears an edit.
      const renders = state.headerRenders;
      await act(() => store().put({ title: "edited" }));
      expect(state.headerRenders).toBeGreaterThan(renders);
      expect(texts("b")).toEqual([store().title()]);

      state.gate = undefined;
      await act(open);
      expect(texts("b, p")).toEqual(["two", "two"]);
    },
  );

  test("the header has caught up when flushSync returns", async () => {
    const { tree, Page } = create(framework.view);
    let setProject;
    function Router() {
      const [project, set] = stage.react.useState({ title: "one" });
      setProject = set;
      return h(Page, { project });
    }
    await stage.renderInto(stage.newElement(), tree(h(Router)));
    globalThis.IS_REACT_ACT_ENVIRONMENT = false;
    stage.flushSync(() => setProject({ title: "two" }));
    const seen = texts("b, p");
    await pause();
    globalThis.IS_REACT_ACT_ENVIRONMENT = true;
    expect(seen).toEqual(["two", "two"]);
  });
});

describe.each(named("react"))("the provider's own session in React $major", (framework) => {
  const { stage, h } = useApp(framework);

  test("it outlasts StrictMode, ends at a new key, and leaves none from attempts that suspended", async () => {
    const { StrictMode, Suspense, startTransition } = stage.react;
    const polling = new Set();
    const store = stage.core.defineStore("poll", (own) => {
      polling.add(own);
      own.onDispose(() => polling.delete(own));
      return own;
    });
    let gate, open, shown;
    function Page() {
      const own = stage.adapter.useStore(store);
      stage.react.useEffect(() => void (shown = own));
      if (gate) throw gate;
      return null;
    }
    const tree = (key) =>
      h(StrictMode, null, h(Suspense, null, h(stage.adapter.SessionProvider, { key }, h(Page))));
    const update = await stage.renderInto(stage.newElement(), tree("ada"));
    const first = shown;
    expect([...polling]).toEqual([first]);
    gate = new Promise((resolve) => (open = resolve));
    await stage.settle(() => startTransition(() => void update(tree("grace"))));
    expect([first.disposed, polling.size > 1]).toEqual([false, true]);
    gate = undefined;
    await stage.react.act(async () => open());
    await vi.waitFor(() => (collectGarbage(), expect(polling.size).toBe(1)), 10_000);
    expect([first.disposed, shown.disposed, [...polling]]).toEqual([true, false, [shown]]);
  });
});

describe.each(named("react 19"))("Activity", (framework) => {
  const { stage, h, create } = useApp(framework);

  test("hiding keeps a provider's session, and showing loads nothing", async () => {
    const { state, Page } = create();
    const seen = vi.fn();
    const Spy = () => (seen(stage.adapter.useSession()), null);
    const child = h(
      stage.adapter.SessionProvider,
      null,
      h(Page, { project: { title: "one" } }),
      h(Spy),
    );
    const update = await stage.renderInto(stage.newElement(), h(stage.react.Activity, null, child));
    for (const mode of ["hidden", "visible"])
      await update(h(stage.react.Activity, { mode }, child));
    expect([state.loads, seen.mock.calls.map(([{ disposed }]) => disposed)]).toEqual([
      ["one"],
      [false],
    ]);
  });
});

test("on a server, useLoad loads, and the provider's session ends once React has let go of it", () => {
  const output = runInNode(
    `import { defineStore } from "gargoyle-flags";
    import { SessionProvider, useLoad, useSnapshot, useStore } from "gargoyle-flags/react";
    import { createElement as h } from "react";
    import { renderToString } from "react-dom/server";
    const store = defineStore("poll", (session) => {
      const timer = setInterval(() => session.trigger("rows"), 5);
      session.init("rows").onDispose(() => clearInterval(timer));
      return [];
    });
    function Page() {
      const rows = useStore(store);
      useLoad("ada", (name) => (rows[0] = name));
      return useSnapshot("rows", () => rows).join();
    }
    console.log(renderToString(h(SessionProvider, null, h(Page))));
    renderToString(h("i"));
    setInterval(gc, 20).unref();`,
    "--expose-gc",
  );
  expect(output).toBe("ada");
});
