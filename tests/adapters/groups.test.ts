// @vitest-environment happy-dom
// React's views that compare, where many follow one flag and share a listener.
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { named } from "./load";
import { useStage } from "./stage";

describe.each(named("react"))("views of the same flags in React $major", (framework) => {
  const stage = useStage(framework);
  const h = (...args) => stage.react.createElement(...args);
  const View = ({ read, session = stage.session }) =>
    h("p", null, `${stage.adapter.useSnapshot("rows", read, session)}`);
  const views = (...reads) => reads.map((read, key) => h(View, { read, key }));
  const mount = (tree) => stage.renderInto(stage.newElement(), tree);

  test("they share one listener, which ends with the last of them", async () => {
    const update = await mount(views(Number, String, Array));
    expect(await stage.watchersOf("rows")).toBe(1);
    await update(views(Number));
    expect(await stage.watchersOf("rows")).toBe(1);
    await update(null);
    expect(await stage.watchersOf("rows")).toBe(0);
  });

  test("the end of the first view's scope leaves the views of another listening", async () => {
    let count = 0;
    const read = () => count;
    const scope = stage.session.scope();
    await mount([h(View, { key: 1, read, session: scope }), h(View, { key: 2, read })]);
    scope.dispose();
    count++;
    await stage.fire("rows");
    expect(stage.texts("p")).toEqual(["0", "1"]);
  });

  test("a failure while one is told does not keep the next from being told", async () => {
    let count = 0;
    await mount(
      views(
        () => ["same"],
        () => [count],
      ),
    );
    await stage.settle(() => {
      // The first view asks for a microtask, in which to look again.
      vi.spyOn(globalThis, "queueMicrotask").mockImplementationOnce(() => {
        throw new Error("boom");
      });
      count++;
      expect(() => stage.session.trigger("rows")).toThrow("boom");
    });
    expect(stage.texts("p")).toEqual(["same", "1"]);
  });

  test("each read has its session current", async () => {
    const seen = new Set();
    const read = () => seen.add(stage.core.getSession()).size;
    await mount(views(read, read));
    await stage.fire("rows");
    expect([...seen]).toEqual([stage.session]);
  });

  test.each(["before", "after"])(
    "1,000 triggers read a few times, with an edit %s",
    async (when) => {
      let chosen = 0;
      const reads = [0, 1, 2].map((id) => vi.fn(() => chosen === id));
      await mount(views(...reads));
      for (const read of reads) read.mockClear();
      await stage.settle(() => {
        if (when === "before") chosen = 1;
        for (let time = 0; time < 1000; time++) stage.session.trigger("rows");
        chosen = 1;
      });
      expect(stage.texts("p")).toEqual(["false", "true", "false"]);
      expect(Math.max(...reads.map((read) => read.mock.calls.length))).toBeLessThanOrEqual(7);
    },
  );

  test("a derived value is computed once, after an edit that follows its trigger", async () => {
    const compute = vi.fn(() => (stage.session.watch("rows"), stage.rows.length));
    const length = stage.session.derive(compute);
    await mount(views(length, () => length() > 1));
    await stage.settle(() => [stage.session.trigger("rows"), stage.rows.push("late")]);
    expect([stage.texts("p"), compute.mock.calls.length]).toEqual([["2", "true"], 2]);
  });

  test("a load during a render gives no warning, and they catch up", async () => {
    let chosen = 0;
    function Loader({ id }) {
      stage.adapter.useLoad(id, () => [(chosen = id), stage.session.trigger("rows")]);
      return null;
    }
    const rows = views(...[0, 1].map((id) => () => chosen === id));
    const update = await mount([rows, null]);
    await update([rows, h(Loader, { key: "loader", id: 1 })]);
    expect(stage.texts("p")).toEqual(["false", "true"]);
  });

  test("a load that edits after its trigger does not restart a suspended transition again and again", async () => {
    const never = new Promise(() => {});
    let loads = 0;
    let navigate;
    function Page() {
      // The limit ends the loop, if there is one.
      stage.adapter.useLoad(
        "project",
        () => loads < 50 && [stage.session.trigger("rows"), loads++],
      );
      throw never;
    }
    function Router() {
      const [isAway, setAway] = stage.react.useState(false);
      navigate = () => stage.react.startTransition(() => setAway(true));
      return h(stage.react.Suspense, null, isAway && h(Page));
    }
    const read = () => loads;
    await mount([views(read, read), h(Router, { key: "router" })]);
    await stage.react.act(async () => navigate());
    await stage.react.act(() => new Promise((resolve) => setTimeout(resolve, 30)));
    expect(stage.texts("p")).not.toContain("0");
    expect(loads).toBeLessThan(6);
  });

  test("the diagnosis still checks a view that a trigger left as it was", async () => {
    const data = { first: 0, second: 0 };
    const diagnosis = stage.diagnose(stage.session, { every: 1e9, write() {} });
    await mount(
      views(
        () => data.first,
        () => data.second,
      ),
    );
    data.first++;
    await stage.fire("rows");
    diagnosis.check();
    data.second++;
    expect(diagnosis.check).toThrow("data.second");
    diagnosis.stop();
  });

  const KINDS = {
    primitive: (cells, at) => cells[at],
    object: (cells, at) => [cells[at]],
    either: (cells, at) => cells[at] || [0],
  };
  const place = fc.nat(2);
  const row = fc.record({
    kind: fc.constantFrom(...Object.keys(KINDS)),
    at: place,
    isListed: fc.boolean(),
    isStable: fc.boolean(),
  });
  const step = fc.oneof(
    fc.record({ at: place, value: fc.nat(2), order: fc.constantFrom("first", "last", "sync") }),
    fc.record({ rows: fc.array(row, { maxLength: 6 }), order: fc.constantFrom("last", "sync") }),
  );

  test("under random edits, props and mounts, no view is stale after a flushSync or a tick", async () => {
    const property = fc.asyncProperty(
      fc.boolean(),
      fc.array(row, { minLength: 2, maxLength: 6 }),
      fc.array(fc.array(step, { maxLength: 4 }), { maxLength: 6 }),
      async (isStrict, firstRows, ticks) => {
        const session = stage.core.createSession().init("rows");
        const cells = [0, 0, 0];
        const Row = stage.react.memo(({ kind, at, isListed, isStable }) => {
          const inline = () => (isListed || session.watch("rows"), KINDS[kind](cells, at));
          const stable = stage.react.useCallback(inline, [kind, at, isListed]);
          const args = [...(isListed ? ["rows"] : []), isStable ? stable : inline, session];
          return h("p", null, `${stage.adapter.useSnapshot(...args)}`);
        });
        let rows = firstRows;
        let setRows;
        function List() {
          const state = stage.react.useState(firstRows);
          setRows = state[1];
          return state[0].map((props, key) => h(Row, { ...props, key }));
        }
        const update = await mount(isStrict ? h(stage.react.StrictMode, null, h(List)) : h(List));
        const expectFresh = () =>
          expect(stage.texts("p")).toEqual(rows.map(({ at }) => `${cells[at]}`));

        function take({ rows: next, at, value, order }) {
          if (next) return setRows((rows = next));
          if (order === "last") session.trigger("rows");
          cells[at] = value;
          if (order !== "last") session.trigger("rows");
        }
        try {
          for (const steps of ticks) {
            await stage.settle(() => {
              for (const each of steps) {
                if (each.order === "sync") stage.flushSync(() => take(each));
                else take(each);
                if (each.order === "sync" && each === steps[0]) expectFresh();
              }
            });
            expectFresh();
          }
        } finally {
          await update(null);
          document.body.replaceChildren();
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 400 });
  });
});
