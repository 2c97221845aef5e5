// @vitest-environment happy-dom
// What only React and Preact can get wrong: they render again, and may throw a render away.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { named } from "./load";
import { probe, useStage } from "./stage";

function useHooks(framework) {
  const stage = useStage(framework);
  const h = (...args) => stage.react.createElement(...args);
  const under = (child) => h(stage.adapter.SessionProvider, { session: stage.session }, child);
  /** Renders `child` under the stage's session, and resolves to a function that replaces it. */
  async function render(child) {
    const update = await stage.renderInto(stage.newElement(), under(child));
    return (next) => update(under(next));
  }
  const Listening = ({ args }) => (stage.adapter.useOn(...args), null);
  return { stage, h, render, listening: (...args) => h(Listening, { args }) };
}

describe.each(named("react", "preact"))("$name $major", (framework) => {
  const { stage, h, render, listening } = useHooks(framework);
  const { fire } = stage;

  test.each([
    ["listed", (read) => ["rows", read]],
    ["function-first", (read) => [() => (stage.core.watch("rows"), read())]],
  ])("a %s value is safe among an effect's dependencies", async (_, toArguments) => {
    const effect = vi.fn();
    const values = [stage.rows, { rows: stage.rows }, new Map([[1, stage.rows]]), new Set([1])];
    function Copying({ value }) {
      const watched = stage.adapter.useWatch(...toArguments(() => value));
      const [, setCopy] = stage.react.useState();
      const [previous, setPrevious] = stage.react.useState();
      if (previous !== watched) setPrevious(watched);
      stage.react.useEffect(() => void [effect(), setCopy(watched)], [watched]);
      return null;
    }
    const update = await render(values.map((value, key) => h(Copying, { key, value })));
    expect(effect).toHaveBeenCalledTimes(4);
    await fire("rows");
    expect(effect).toHaveBeenCalledTimes(8);
    await update([["z"], ...values.slice(1)].map((value, key) => h(Copying, { key, value })));
    expect(effect).toHaveBeenCalledTimes(9);
  });

  test("useOn replays nothing for a new signal", async () => {
    const toast = vi.fn();
    const withNewSignal = () => listening("rows", toast, { signal: new AbortController().signal });
    const update = await render(withNewSignal());
    await fire("rows");
    for (let time = 0; time < 3; time++) await update(withNewSignal());
    expect(toast).toHaveBeenCalledOnce();
  });

  test.each(["rows", "other"])(
    "useOn hears %s, fired by the click that changes its flags",
    async (flag) => {
      stage.session.init("next").trigger("next");
      const listener = vi.fn();
      const update = await render(listening(["rows", "other"], listener));
      stage.session.trigger(flag);
      await update(listening(["rows", "next"], listener));
      await update(listening(["rows"], listener));
      expect(listener).toHaveBeenCalledOnce();
    },
  );

  test("useOn does not lose a debounced call to a change of flags", async () => {
    const listener = vi.fn();
    const debounced = stage.core.debounce(20, listener);
    const update = await render(listening(["rows", "other"], debounced));
    await fire("rows");
    await update(listening("rows", debounced));
    await vi.waitFor(() => expect(listener).toHaveBeenCalledOnce());
    await update(listening("other", debounced));
    await new Promise((resolve) => setTimeout(resolve, 40));
    expect(listener).toHaveBeenCalledOnce();
  });

  test("a list of dependencies is refused, as it is not a session", async () => {
    const Wrong = () => stage.adapter.useWatch(() => "text", []);
    await expect(render(h(Wrong))).rejects.toThrow("session must be a session");
    stage.warnings.length = 0;
  });

  test("a second flag in the place of read gets the advice to use an array", async () => {
    const Wrong = () => stage.adapter.useWatch("rows", "other");
    await expect(render(h(Wrong))).rejects.toThrow("several flags in one array");
    stage.warnings.length = 0;
  });

  test("useOn takes a session", async () => {
    const scope = stage.session.scope().init("own");
    const listener = vi.fn();
    await render(listening("own", listener, { session: scope }));
    await stage.settle(() => scope.trigger("own"));
    expect(listener).toHaveBeenCalledOnce();
  });

  test("useScope makes a new scope for a new name, and ends the old one", async () => {
    const scopes = new Set();
    const Named = ({ name }) => (scopes.add(stage.adapter.useScope(name)), null);
    const update = await render(h(Named, { name: "a" }));
    for (const name of ["a", "b"]) await update(h(Named, { name }));
    expect([...scopes].map((scope) => [scope.path[0], scope.disposed])).toEqual([
      ["a", true],
      ["b", false],
    ]);
    stage.session.dispose();
    expect([...scopes].at(-1).disposed).toBe(true);
  });
});

describe.each(named("react"))("React $major", (framework) => {
  const { stage, h, render } = useHooks(framework);
  const never = new Promise(() => {});
  const Suspending = ({ when }) => {
    if (when) throw never;
    return null;
  };

  test("a suspended transition changes no subscription of the view that is shown", async () => {
    const listener = vi.fn();
    let setPage, rerender;
    function Page() {
      const [page, set] = stage.react.useState("rows");
      [setPage, [, rerender]] = [set, stage.react.useState()];
      stage.adapter.useOn(page, () => listener(page));
      const counts = [
        stage.adapter.useWatch(page),
        stage.adapter.useWatch(() => stage.core.watch(page)),
      ];
      return h("p", null, `${page} ${counts}`, h(Suspending, { when: page === "other" }));
    }
    await render(h(stage.react.Suspense, null, h(Page)));
    await stage.settle(() => stage.react.startTransition(() => setPage("other")));
    await stage.settle(() => [stage.session.trigger("rows"), rerender({})]);
    expect([listener.mock.calls, stage.texts("p")]).toEqual([[["rows"]], ["rows 1,1"]]);
    expect(await stage.watchersOf("other")).toBe(0);
  });

  test("a scope lives through StrictMode, with what was started in it", async () => {
    let scope;
    const module = { probe: probe("own"), visit: (own) => (scope = own.init("own")) };
    const update = await render(
      h(stage.react.StrictMode, null, stage.app.modules([module], stage.session)),
    );
    await stage.settle(() => scope.trigger("own"));
    expect([scope.disposed, stage.texts("p")]).toEqual([false, ["1"]]);
    scope.onDispose(() => stage.session.trigger("rows"));
    await update(null);
    expect(stage.session.watch("rows")).toBe(1);
  });

  test("a scope outlasts a suspension, and ends if it is unmounted during one", async () => {
    let scope;
    const Owner = () => ((scope = stage.adapter.useScope()), null);
    const tree = (when) => h(stage.react.Suspense, null, h(Owner), h(Suspending, { when }));
    const update = await render(tree(false));
    await update(tree(true));
    expect(scope.disposed).toBe(false);
    await update(null);
    expect(scope.disposed).toBe(true);
  });
});

describe.each(named("react 19"))("Activity", (framework) => {
  const { stage, h, render, listening } = useHooks(framework);
  const activity = (mode, child) => h(stage.react.Activity, { mode }, child);

  test.each([false, true])("useOn replays nothing and loses nothing (once: %s)", async (once) => {
    const toast = vi.fn();
    const child = listening("rows", toast, { once });
    const update = await render(activity("visible", child));
    await stage.fire("rows");
    for (const mode of Array(3).fill(["hidden", "visible"]).flat())
      await update(activity(mode, child));
    expect(toast).toHaveBeenCalledOnce();
    await update(activity("hidden", child));
    await stage.fire("rows", "rows");
    expect(toast).toHaveBeenCalledOnce();
    await update(activity("visible", child));
    expect(toast).toHaveBeenCalledTimes(once ? 1 : 2);
  });

  test("a hidden scope lives on, its view catches up, and it ends if unmounted while hidden", async () => {
    let scope;
    const module = {
      probe: probe(() => stage.core.watch("own")),
      visit: (own) => (scope = own.init("own")),
    };
    const child = stage.app.modules([module], stage.session);
    const update = await render(activity("visible", child));
    await update(activity("hidden", child));
    await stage.settle(() => scope.trigger("own"));
    await update(activity("visible", child));
    expect(stage.texts("p")).toEqual(["1"]);
    await update(activity("hidden", child));
    await update(null);
    expect(scope.disposed).toBe(true);
  });
});

// Each suite loads the adapter anew, so no provider has rendered before this test.
describe.each(named("react"))("React $major, when the first provider comes late", (framework) => {
  const { stage, h } = useHooks(framework);

  test("views beside it keep the default session, and views below it follow its own", async () => {
    const { Fragment, StrictMode } = stage.react;
    const { SessionProvider, useWatch } = stage.adapter;
    const Count = () => h("p", null, useWatch("rows"));
    const page = (Wrapper, props) =>
      h(StrictMode, null, h(Count), h(Wrapper, props, h(Count)), h(Count));
    onTestFinished(stage.core.init("rows").dispose);
    const update = await stage.renderInto(stage.newElement(), page(Fragment));
    await stage.settle(() => stage.core.trigger("rows"));
    expect(stage.texts("p")).toEqual(["1", "1", "1"]);

    await update(page(SessionProvider, { session: stage.session }));
    expect(stage.texts("p")).toEqual(["1", "0", "1"]);
    await stage.settle(() => stage.core.trigger("rows"));
    await stage.fire("rows", "rows", "rows");
    expect(stage.texts("p")).toEqual(["2", "3", "2"]);

    await update(page(SessionProvider, { session: stage.core.createSession().init("rows") }));
    expect(stage.texts("p")).toEqual(["2", "0", "2"]);
    await update(page(Fragment));
    expect(stage.texts("p")).toEqual(["2", "2", "2"]);
  });
});
