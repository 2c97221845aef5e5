// @vitest-environment happy-dom
// Views whose first or later render is late: it has suspended, or it hydrates after a change.
import { describe, expect, test } from "vitest";
import { named } from "./load";
import { useStage } from "./stage";

const variants = named("react").flatMap((framework) =>
  ["useSnapshot", "useWatch"].map((hook) => ({ ...framework, hook })),
);

describe.each(variants)("$hook in React $major", (framework) => {
  const stage = useStage(framework);
  const h = (...args) => stage.react.createElement(...args);
  const useView = (...args) => stage.adapter[framework.hook](...args, stage.session);
  const act = (action) => stage.react.act(async () => void action());
  const mount = (child) =>
    stage.renderInto(stage.newElement(), h(stage.react.Suspense, { fallback: h("i") }, child));
  const shown = () => (document.querySelector("i") ? "fallback" : stage.texts("p").join());

  /** Shows the tab that the view names. The code of the tab "slow" never loads. */
  async function mountTabs(...args) {
    const Slow = stage.react.lazy(() => new Promise(() => {}));
    function Tabs() {
      const tab = useView(...args);
      return tab === "slow" ? h(Slow) : h("p", null, tab);
    }
    return mount(h(Tabs));
  }

  test.each(["a derived value", "a listed derived value", "an edit after its trigger"])(
    "going back before a lazy tab has loaded shows the first tab, through %s",
    async (form) => {
      const { derive, trigger, watch } = stage.session;
      let tab = "first";
      const name = derive(() => (watch("rows"), tab));
      const isEditLate = form === "an edit after its trigger";
      if (isEditLate) await mountTabs("rows", () => tab);
      else await mountTabs(...(form === "a derived value" ? [name] : ["rows", name]));
      async function open(next) {
        await act(() => {
          if (!isEditLate) tab = next;
          trigger("rows");
          tab = next;
        });
        return shown();
      }
      expect([await open("slow"), await open("first")]).toEqual(["fallback", "first"]);
      expect([await open("slow"), await open("third")]).toEqual(["fallback", "third"]);
    },
  );

  test("a suspended render hears a flag that its derived value has newly watched", async () => {
    const { derive, trigger, watch } = stage.session;
    let isCustom = false;
    let custom = "slow";
    await mountTabs(
      derive(() => {
        watch("rows");
        return isCustom ? (watch("other"), custom) : "first";
      }),
    );
    await act(() => [(isCustom = true), trigger("rows")]);
    expect(shown()).toBe("fallback");
    await act(() => [(custom = "second"), trigger("other")]);
    expect(shown()).toBe("second");
  });

  test("a render that has suspended subscribes to nothing, and the view keeps its own flags", async () => {
    const { trigger, watch } = stage.session;
    let tab = "first";
    await mountTabs(() => (watch(tab === "slow" ? "other" : "rows"), tab));
    await act(() => [(tab = "slow"), trigger("rows")]);
    expect([shown(), await stage.watchersOf(["other"])]).toEqual(["fallback", 0]);
    await act(() => [(tab = "first"), trigger("rows")]);
    expect(shown()).toBe("first");
  });

  if (framework.hook !== "useSnapshot") return;

  test("a feed does not restart a transition that has read its data", async () => {
    const { derive, trigger, watch } = stage.session;
    const prices = { old: 0, new: 0 };
    const all = derive(() => (watch("rows"), prices));
    const never = new Promise(() => {});
    const rendered = [];
    let setPage;
    function Page() {
      const [page, set] = stage.react.useState("old");
      setPage = set;
      const price = useView(() => all()[page]);
      rendered.push(page);
      if (page === "new") throw never;
      return h("p", null, price);
    }
    await mount(h(Page));
    await act(() => stage.react.startTransition(() => setPage("new")));
    expect(rendered.splice(0)).toContain("new");
    for (let tick = 0; tick < 10; tick++) await act(() => [prices.new++, trigger("rows")]);
    expect([rendered, shown()]).toEqual([[], "0"]);
  });
});

describe.each(named("react", "preact"))("Suspense below the view, in $name $major", (framework) => {
  const stage = useStage(framework);
  const h = (...args) => stage.react.createElement(...args);

  test("a trigger leaves the slow branch that new props have led to", async () => {
    const tabs = { first: "first", second: "slow" };
    const Slow = stage.react.lazy(() => new Promise(() => {}));
    function Tabs({ id }) {
      const tab = stage.adapter.useSnapshot("rows", () => tabs[id], stage.session);
      if (tab !== "slow") return h("p", null, tab);
      return h(stage.react.Suspense, { fallback: h("p", null, "loading") }, h(Slow));
    }
    const update = await stage.renderInto(stage.newElement(), h(Tabs, { id: "first" }));
    await update(h(Tabs, { id: "second" }));
    expect(stage.texts("p")).toEqual(["loading"]);
    tabs.second = "ready";
    await stage.fire("rows");
    expect(stage.texts("p")).toEqual(["ready"]);
  });
});

describe.each(named("react"))("an island of React $major", (framework) => {
  const stage = useStage(framework);

  test("a view that shows the server's value while the count is 0 ends with the store's attribute", async () => {
    const { useSnapshot, useWatch } = stage.adapter;
    function Island() {
      const now = useSnapshot("rows", () => stage.rows[0], stage.session);
      const title = useWatch("rows", undefined, stage.session) === 0 ? "a" : now;
      return stage.react.createElement("p", { title });
    }
    const element = Object.assign(stage.newElement(), { innerHTML: '<p title="a"></p>' });
    stage.rows[0] = "changed";
    stage.session.trigger("rows");
    await stage.hydrateInto(element, stage.react.createElement(Island));
    expect(element.firstChild.title).toBe("changed");
  });
});
