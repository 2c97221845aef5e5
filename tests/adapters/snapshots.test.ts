// @vitest-environment happy-dom
// Views that compare.
import { describe, expect, test, vi } from "vitest";
import { comparing, frameworks, named } from "./load";
import { expectNoDiagnosis, inBothForms, probe, useStage } from "./stage";

/** A row that counts how often its fields are listed. */
function spiedRow() {
  const walks = vi.fn(Reflect.ownKeys);
  return { walks, row: new Proxy({ name: "a" }, { ownKeys: walks }) };
}
const names = (rows) => rows.map(({ name }) => name).join();

describe.each(inBothForms(comparing(frameworks)))("$name $major, $form", (framework) => {
  const stage = useStage(framework);
  const { show, fire, texts, probe } = stage;
  expectNoDiagnosis(stage);

  test("an edit at any depth shows, in a frozen copy, and leaves the last copy alone", async () => {
    const state = { users: [{ name: "a" }] };
    const view = probe("rows", () => state, { show: vi.fn(({ users }) => names(users)) });
    await show([view]);
    state.users[0].name = "z";
    await fire("rows");
    const seen = view.show.mock.calls.map(([{ users }]) => [
      users[0].name,
      Object.isFrozen(users[0]),
    ]);
    expect([texts("p"), seen]).toEqual([
      ["z"],
      [
        ["a", true],
        ["z", true],
      ],
    ]);
  });

  test("the same contents give no render, though read builds fresh objects", async () => {
    const view = probe("rows", () => stage.rows.map((name) => ({ name, tags: new Set([name]) })), {
      show: vi.fn(names),
    });
    await show([view]);
    for (let time = 0; time < 5; time++) await fire("rows", "rows");
    expect(view.show).toHaveBeenCalledOnce();
    stage.rows.push("b");
    await fire("rows");
    expect(texts("p")).toEqual(["a,b"]);
  });

  test("of 1,000 rows that read whether they are chosen, two render", async () => {
    let chosen = 0;
    const rows = Array.from({ length: 1000 }, (_, id) => probe("rows", () => chosen === id));
    await stage.showMany(rows);
    chosen = 500;
    await fire("rows");
    expect(rows.filter((row) => row.show.mock.calls.length > 1)).toEqual([rows[0], rows[500]]);
    expect(texts("p").indexOf("true")).toBe(500);
  });

  test.each([1, 1000])(
    "%i triggers read a few times, and an edit after them shows",
    async (count) => {
      const read = vi.fn(() => stage.rows);
      const view = probe("rows", read);
      await show([view]);
      read.mockClear();
      await stage.settle(() => {
        for (let time = 0; time < count; time++) stage.session.trigger("rows");
        stage.rows.push("late");
      });
      expect([texts("p"), view.show.mock.calls.length]).toEqual([["a,late"], 2]);
      expect(read.mock.calls.length).toBeLessThanOrEqual(5);
    },
  );

  test("a derived value is computed once, after an edit that follows its trigger", async () => {
    const compute = vi.fn(() => (stage.session.watch("rows"), stage.rows.length));
    const view = probe("rows", stage.session.derive(compute));
    await show([view]);
    await stage.settle(() => [stage.session.trigger("rows"), stage.rows.push("late")]);
    expect([texts("p"), compute.mock.calls.length]).toEqual([["2"], 2]);
    await fire("rows");
    expect(view.show).toHaveBeenCalledTimes(2);
  });

  test("a trigger between render and subscription is not lost, and an unmount leaves nothing", async () => {
    const change = vi
      .fn()
      .mockImplementationOnce(() => [stage.rows.push("early"), stage.session.trigger("rows")]);
    const unmount = await show([
      probe("rows", () => stage.rows, { show: (value) => [String(value), change()][0] }),
    ]);
    await stage.settle(() => {});
    expect(texts("p")).toEqual(["a,early"]);
    await unmount();
    expect(await stage.watchersOf("rows")).toBe(0);
  });
});

describe.each(comparing(frameworks))("$name $major", (framework) => {
  const stage = useStage(framework);
  const { show, fire, texts } = stage;
  expectNoDiagnosis(stage);

  test("a view that skips a render follows what that read watched", async () => {
    const data = { flag: "rows", rows: 1, other: 1 };
    const view = probe(() => (stage.core.watch(data.flag), data[data.flag]));
    await show([view]);
    data.flag = "other";
    await fire("rows");
    expect(view.show).toHaveBeenCalledOnce();
    data.other = 2;
    await fire("other");
    expect([texts("p"), await stage.watchersOf("rows")]).toEqual([["2"], 0]);
  });

  test("a new prop that gives the same value is still the one that is followed", async () => {
    const [a, b] = [{ name: "same" }, { name: "same" }];
    stage.session.init(a, b);
    const read = (row) => (stage.core.watch(row), row.name);
    const setRow = await stage.mountRow(stage.newElement(), stage.session, a, read);
    await setRow(b);
    b.name = "edited";
    await fire(b);
    expect([texts("p"), await stage.watchersOf(a)]).toEqual([["edited"], 0]);
  });

  test("one edit among memoised rows renders that row alone", async () => {
    const rows = Array.from({ length: 100 }, (_, id) => ({ id, tags: [] }));
    const showRow = vi.fn((row) => row.tags.join());
    await stage.mountList(
      stage.newElement(),
      stage.session,
      () => (stage.core.watch("rows"), rows),
      showRow,
    );
    showRow.mockClear();
    rows[50].tags.push("edited");
    await fire("rows");
    expect([texts("i")[50], showRow.mock.calls]).toEqual(["edited", [[rows[50]]]]);
  });

  test("the listed form needs its read", async () => {
    await expect(show([probe("rows")])).rejects.toThrow("read must be a function");
    stage.warnings.length = 0;
  });
});

describe.each([...frameworks, ...comparing(frameworks)])(
  "$name $major, comparing: $compares",
  (framework) => {
    const stage = useStage(framework);

    test.each([
      ["rows", "other"],
      ["other", "rows"],
    ])("a row whose data is gone harms nothing, when %s fires before %s", async (...flags) => {
      const byId = new Map(["a", "b"].map((id) => [id, { name: id }]));
      const { watch, derive } = stage.session;
      const ids = derive(() => (watch("rows"), [...byId.keys()]));
      const errors = [];
      stage.session.events.on("error", ({ error }) => errors.push(error));
      await stage.mountFamily(
        stage.newElement(),
        stage.session,
        ids,
        (id) => (watch("other"), byId.get(id).name),
      );
      byId.delete("a");
      byId.get("b").name = "z";
      await stage.fire(...flags);
      await new Promise((resolve) => setTimeout(resolve, 5));
      expect([stage.texts("p"), errors]).toEqual([["z"], []]);
    });

    test("a snapshot is passed on as it is", async () => {
      const form = { name: "a" };
      const view = probe("rows", () => stage.core.snapshot(form));
      await stage.show([view]);
      const [[given]] = view.show.mock.calls;
      expect(() => (given.name = "z")).toThrow(TypeError);
      if (!framework.compares) expect(given).toBe(stage.core.snapshot(form));
    });
  },
);

describe.each(named("react", "preact"))("renders in $name $major", (framework) => {
  const stage = useStage(framework);
  const h = (...args) => stage.react.createElement(...args);
  const useRows = (read) => stage.adapter.useSnapshot("rows", read, stage.session);

  test("an effect that sets state runs when the contents of fresh objects change", async () => {
    const effect = vi.fn();
    function Copying() {
      const rows = useRows(() => stage.rows.map((name) => ({ name })));
      const [, setCopy] = stage.react.useState();
      stage.react.useEffect(() => void [effect(), setCopy([...rows])], [rows]);
      return null;
    }
    await stage.renderInto(stage.newElement(), h(stage.react.StrictMode, null, h(Copying)));
    effect.mockClear();
    await stage.fire("rows");
    stage.rows.push("b");
    await stage.fire("rows");
    expect(effect).toHaveBeenCalledOnce();
  });

  test("a render with no trigger does not walk the same objects, but shows others", async () => {
    const { row, walks } = spiedRow();
    const rows = [row];
    const View = ({ more }) =>
      h("p", null, names(useRows(() => rows)), names(useRows(() => [row, ...more])));
    const update = await stage.renderInto(stage.newElement(), h(View, { more: [] }));
    walks.mockClear();
    await update(h(View, { more: [] }));
    expect(walks).not.toHaveBeenCalled();
    await update(h(View, { more: [{ name: "b" }] }));
    expect(stage.texts("p")).toEqual(["aa,b"]);
  });

  test("the same object under another flag is read anew", async () => {
    const state = { count: 0 };
    const View = ({ flag }) =>
      h("p", null, stage.adapter.useSnapshot(flag, () => state, stage.session).count);
    const update = await stage.renderInto(stage.newElement(), h(View, { flag: "rows" }));
    state.count++;
    await stage.fire("other");
    await update(h(View, { flag: "other" }));
    expect(stage.texts("p")).toEqual(["1"]);
  });

  test("a useWatch row whose data is gone waits for a parent that compares", async () => {
    const byId = new Map(["a", "b"].map((id) => [id, { name: id }]));
    const ids = stage.session.derive(() => (stage.session.watch("rows"), [...byId.keys()]));
    const Row = stage.react.memo(({ id }) =>
      h(
        "p",
        null,
        stage.adapter.useWatch("rows", () => byId.get(id).name, stage.session),
      ),
    );
    const List = () => useRows(ids).map((id) => h(Row, { id, key: id }));
    await stage.renderInto(stage.newElement(), h(List));
    byId.delete("a");
    await stage.settle(() =>
      (stage.flushSync ?? ((fn) => fn()))(() => stage.session.trigger("rows")),
    );
    expect(stage.texts("p")).toEqual(["b"]);
  });

  test("a read that throws for good reaches a boundary, and other views go on", async () => {
    let user = { name: "ada" };
    class Boundary extends stage.react.Component {
      state = {};
      static getDerivedStateFromError = (error) => ({ error });
      render = () => (this.state.error ? h("p", null, this.state.error.name) : this.props.children);
    }
    const View = ({ read }) => h("p", null, useRows(read));
    const tree = [
      h(Boundary, { key: 1 }, h(View, { read: () => user.name })),
      h(View, { key: 2, read: () => `${user}` }),
    ];
    await stage.renderInto(stage.newElement(), tree);
    user = null;
    await stage.fire("rows");
    expect(stage.texts("p")).toEqual(["TypeError", "null"]);
    stage.warnings.length = 0;
  });
});

describe.each(named("react"))("React $major", (framework) => {
  const stage = useStage(framework);
  const h = (...args) => stage.react.createElement(...args);

  test("a deferred value is all old, and then all new", async () => {
    const rows = [{ name: "a" }, { name: "a" }];
    const seen = [];
    function View() {
      const now = stage.adapter.useSnapshot("rows", () => rows, stage.session);
      seen.push(names(stage.react.useDeferredValue(now)));
      return null;
    }
    await stage.renderInto(stage.newElement(), h(View));
    rows[0].name = "z";
    rows.push({ name: "z" });
    await stage.fire("rows");
    expect(seen).toEqual(["a,a", "a,a", "z,a,z"]);
  });

  test("each of many flushSyncs in one tick shows its row", async () => {
    let chosen;
    const ids = [0, 1, 2, 3, 4, 5, 6];
    const Row = ({ id }) =>
      h("p", null, `${stage.adapter.useSnapshot("rows", () => chosen === id, stage.session)}`);
    await stage.renderInto(
      stage.newElement(),
      ids.map((id) => h(Row, { id, key: id })),
    );
    const seen = [];
    await stage.settle(() => {
      for (chosen of ids) {
        stage.flushSync(() => stage.session.trigger("rows"));
        seen.push(stage.texts("p").indexOf("true"));
      }
    });
    expect(seen).toEqual(ids);
  });

  test("flushSync shows an edit, and a plain act shows one that follows its trigger", async () => {
    const View = () =>
      h("p", null, `${stage.adapter.useSnapshot("rows", () => stage.rows, stage.session)}`);
    await stage.renderInto(stage.newElement(), h(View));
    const seen = [];
    stage.react.act(() => {
      stage.flushSync(() => [stage.rows.push("b"), stage.session.trigger("rows")]);
      seen.push(...stage.texts("p"));
      stage.session.trigger("rows");
      stage.rows.push("c");
    });
    expect([...seen, ...stage.texts("p")]).toEqual(["a,b", "a,b,c"]);
  });
});

describe.each(comparing(named("react 19")))("the React Compiler", (framework) => {
  const stage = useStage(framework, { file: "./users.compiled" });

  test("a push into a field of the value shows", async () => {
    expect(String(stage.Users)).toContain("$[0]");
    await stage.settle(() => stage.render(stage.newElement(), stage.session));
    stage.state.users.push("grace");
    await stage.fire("rows");
    expect(stage.texts("b")).toEqual(["ADA,GRACE"]);
  });
});
