// @vitest-environment happy-dom
// A view goes on hearing, and leaves nothing, whatever its framework does with an update.
import { describe, expect, test, vi } from "vitest";
import { inBothKinds, named, olderSvelte } from "./load";
import { useStage } from "./stage";

const pause = () => new Promise((resolve) => setTimeout(resolve, 5));

function useCounter(stage) {
  const data = { count: 0 };
  return {
    data,
    derived: stage.session.derive(() => (stage.session.watch("rows"), data.count)),
    raise: () => [data.count++, stage.session.trigger("rows")],
  };
}

describe.each(named("react"))("React $major", (framework) => {
  const stage = useStage(framework);
  const h = (...args) => stage.react.createElement(...args);

  test.each([1, 2])(
    "a store that the read of %i views first uses gets fresh values",
    async (count) => {
      const { data, derived, raise } = useCounter(stage);
      const store = stage.core.defineStore("late", () => ({ first: derived() }));
      const read = () => (data.count ? store().first : "none");
      const View = () => h("p", null, stage.adapter.useSnapshot("rows", read, stage.session));
      derived();
      const views = Array.from({ length: count }, (_, key) => h(View, { key }));
      await stage.renderInto(stage.newElement(), views);
      await stage.settle(raise);
      expect([store(stage.session).first, stage.texts("p")[0]]).toEqual([1, "1"]);
    },
  );
});

describe.each(inBothKinds(named("lit")))("Lit, comparing: $compares", (framework) => {
  const stage = useStage(framework);
  let defined = 0;
  async function mount(read, members = {}, parent = document.body) {
    class Element extends stage.LitElement {
      view = new (stage.WatchController ?? stage.SnapshotController)(this, read, stage.session);
      renders = 0;
      render = () => (this.renders++, `${this.view.value}`);
    }
    Object.assign(Element.prototype, members);
    customElements.define(`skipping-${framework.compares}-${defined++}`, Element);
    const element = parent.appendChild(new Element());
    await element.updateComplete;
    return element;
  }

  test("a view of a derived value updates after shouldUpdate has refused once", async () => {
    const { data, derived, raise } = useCounter(stage);
    const element = await mount(derived, { shouldUpdate: () => data.count !== 1 });
    const seen = [];
    for (let time = 0; time < 3; time++) {
      raise();
      await element.updateComplete;
      seen.push(element.shadowRoot.textContent);
    }
    expect(seen).toEqual(["0", "2", "3"]);
  });

  test("a view follows what it read for an update that was refused", async () => {
    const data = { flag: "rows", text: "first" };
    const read = () => (stage.session.watch(data.flag), data.text);
    const element = await mount(read, {
      shouldUpdate() {
        return this.view.value !== "refused";
      },
    });
    for (const [text, fired] of Object.entries({ refused: "rows", last: "other" })) {
      Object.assign(data, { flag: "other", text });
      stage.session.trigger(fired);
      await element.updateComplete;
    }
    expect(element.shadowRoot.textContent).toBe("last");
  });

  test("ten triggers give one render if scheduleUpdate waits, and updateComplete waits too", async () => {
    const { derived, raise } = useCounter(stage);
    const gate = {};
    const element = await mount(derived, {
      async scheduleUpdate() {
        await gate.promise;
        this.performUpdate();
      },
    });
    gate.promise = new Promise((resolve) => (gate.open = resolve));
    for (let time = 0; time < 9; time++) await Promise.all([raise(), pause()]);
    raise();
    gate.open();
    await element.updateComplete;
    expect([element.renders, element.shadowRoot.textContent]).toEqual([2, "10"]);
  });
});

describe.each(inBothKinds(named("preact")))("Preact $major, comparing: $compares", (framework) => {
  const stage = useStage(framework);
  const h = (...args) => stage.react.createElement(...args);

  test("a first render that suspends leaves no second listener", async () => {
    const heard = vi.fn();
    let gate = pause().then(() => (gate = undefined));
    function Page() {
      stage.adapter.useOn("rows", heard, { session: stage.session });
      if (gate) throw gate;
      return h("p", null, "shown");
    }
    const update = await stage.renderInto(
      stage.newElement(),
      h(stage.react.Suspense, null, h(Page)),
    );
    await vi.waitFor(() => expect(stage.texts("p")).toEqual(["shown"]));
    await stage.fire("rows");
    await update(null);
    expect([await stage.watchersOf("rows"), heard.mock.calls.length]).toEqual([0, 1]);
  });

  test("views go on after another root's render has thrown in the same update", async () => {
    const { derived, raise } = useCounter(stage);
    const useView = framework.compares ? stage.adapter.useSnapshot : stage.adapter.useWatch;
    const View = () => h("p", null, `${useView(derived, stage.session)}`);
    let breakRoot;
    function Fragile() {
      const [isBroken, setBroken] = stage.react.useState(false);
      breakRoot = () => setBroken(true);
      if (isBroken) throw new Error("boom");
      return null;
    }
    await stage.renderInto(stage.newElement(), h(Fragile));
    await stage.renderInto(stage.newElement(), h(View));
    await expect(stage.settle(() => [breakRoot(), raise()])).rejects.toThrow("boom");
    for (const text of ["2", "3"]) {
      await stage.settle(raise);
      await pause();
      expect(stage.texts("p")).toEqual([text]);
    }
    void stage.settle(raise);
    expect(stage.texts("p")).toEqual(["4"]);
  });
});

describe.each(inBothKinds([...named("svelte 5"), ...olderSvelte]))(
  "Svelte 5, older: $isOlder, comparing: $compares",
  (framework) => {
    const stage = useStage(framework);

    test("a store follows a prop that the same element of the template uses", async () => {
      const names = ["ada", "grace", "alan"];
      const read = (id) => (stage.core.watch("rows"), names[id]);
      const setId = await stage.mountLink(stage.newElement(), stage.session, 0, read);
      for (const id of [1, 2, 0]) {
        await setId(id);
        expect(stage.texts("b")).toEqual([names[id]]);
        if (id === 2) await stage.fire("rows");
      }
    });

    test("a late subscriber that saw an edit also sees it undone", async () => {
      const data = { text: "old" };
      const store = (stage.watchStore ?? stage.snapshotStore)(
        "rows",
        () => data.text,
        stage.session,
      );
      const seen = [];
      store.subscribe(() => {});
      await stage.settle(() => {
        data.text = "new";
        stage.session.trigger("rows");
        store.subscribe((text) => seen.push(text));
        data.text = "old";
      });
      expect(seen).toEqual(["new", "old"]);
    });

    test("each of a store's subscribers gets the newest value, until the last has gone", async () => {
      const { derived, raise } = useCounter(stage);
      const store = (stage.watchStore ?? stage.snapshotStore)(derived, stage.session);
      const seen = [[], []];
      const stopFirst = store.subscribe((value) => seen[0].push(value));
      await stage.settle(raise);
      const stopSecond = store.subscribe((value) => seen[1].push(value));
      stopFirst();
      await stage.settle(raise);
      stopSecond();
      expect([seen, await stage.watchersOf("rows")]).toEqual([
        [
          [0, 1],
          [1, 2],
        ],
        0,
      ]);
    });
  },
);

describe.each(inBothKinds(named("solid 1")))("Solid 1, comparing: $compares", (framework) => {
  const stage = useStage(framework);

  test("a view that is removed while a transition is pending leaves no listener", async () => {
    const { remove, finish } = await stage.mountInTransition(stage.newElement(), stage.session);
    await stage.settle(remove);
    await stage.settle(finish);
    await vi.waitFor(() => expect(stage.texts("i, p")).toEqual(["done"]));
    expect(await stage.watchersOf(["rows", "other"])).toBe(0);
  });
});
