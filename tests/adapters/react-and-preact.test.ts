// @vitest-environment happy-dom
// What React and Preact do in their own way: renders with new props, StrictMode, the Compiler and their versions.
import { describe, expect, test, vi } from "vitest";
import { named } from "./load";
import { probe, useStage } from "./stage";

const pause = () => new Promise((resolve) => setTimeout(resolve, 5));

const listening = (...args) =>
  probe("other", undefined, { afterWatch: ({ useOn }) => useOn("rows", ...args) });

describe.each(named("react", "preact"))("hooks in $name $major", (framework) => {
  const stage = useStage(framework);
  const { show, fire, texts } = stage;

  test("a read that closes over props follows them", async () => {
    const prefixed = (prefix) => probe("rows", () => prefix + stage.rows);
    const { update } = await show([prefixed("old ")]);
    await update([prefixed("new ")]);
    expect(texts("p")).toEqual(["new a"]);
  });

  test("flags may change between renders", async () => {
    const read = () => stage.rows;
    const { update } = await show([probe("rows", read)]);
    stage.rows.push("b");
    await update([probe("other", read)]);
    expect(texts("p")).toEqual(["a,b"]);
    await update([probe(["other", "rows"])]);
    await update([probe(["other"])]);
    expect([await stage.watchersOf("rows"), await stage.watchersOf("other")]).toEqual([0, 1]);
    expect(texts("p")).toEqual(["1"]);
  });

  test("inline arrays, listeners and options do not resubscribe, and the newest listener runs", async () => {
    const on = vi.spyOn(stage.session, "on");
    const calls = [];
    const view = (version) =>
      probe(["rows", "other"], undefined, {
        afterWatch: ({ useOn }) => useOn(["rows"], () => calls.push(version), { sync: true }),
      });
    const { update } = await show([view(1)]);
    await update([view(2)]);
    await fire("rows");
    expect(calls).toEqual([2]);
    expect(on).toHaveBeenCalledTimes(2);
  });
});

describe.each(named("react"))("StrictMode in React $major", (framework) => {
  const stage = useStage(framework);

  test("subscribes once, updates, and leaves nothing", async () => {
    const listener = vi.fn();
    const views = [probe("rows", () => stage.rows), listening(listener)];
    const unmount = await stage.show(views, { strict: true });
    stage.rows.push("b");
    expect(await stage.watchersOf("rows")).toBe(2);
    expect(stage.texts("b")[0]).toBe("a,b");
    await unmount();
    expect(await stage.watchersOf("rows")).toBe(0);
    expect(listener).toHaveBeenCalledOnce();
  });
});

describe.each(named("react 19"))("the React Compiler", (framework) => {
  const stage = useStage(framework, { file: "./compiled" });

  test("a compiled component shows a push", async () => {
    expect(String(stage.List)).toContain("$[0]");
    await stage.settle(() => stage.render(stage.newElement(), stage.session));
    stage.store.rows.push("b");
    await stage.fire("rows");
    expect(stage.texts("b")).toEqual(["a,b"]);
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

describe.each(named("react 19"))("React 19.10", (framework) => {
  const stage = useStage(framework);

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

describe.each(named("react 18"))(
  "a React with no Activity that calls itself 19.2, as that of Next.js 15.5 does",
  (framework) => {
    const stage = useStage(framework);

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
      const tree = (isLoading) =>
        h(Suspense, { fallback: "…" }, h(Owner), h(Sibling, { isLoading }));
      const update = await stage.renderInto(stage.newElement(), tree(false));
      await update(tree(true));
      await pause();
      expect([document.body.textContent, scope.disposed]).toEqual(["…", false]);
      await update(null);
      await pause();
      expect(scope.disposed).toBe(true);
    });
  },
);
