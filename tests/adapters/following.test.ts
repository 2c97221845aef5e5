// @vitest-environment happy-dom
// What a view depends on changes while it is mounted.
import { describe, expect, test, vi } from "vitest";
import { frameworks } from "./load";
import { expectNoDiagnosis, probe, useStage } from "./stage";

describe.each(frameworks)("$name $major", (framework) => {
  const stage = useStage(framework);
  const { show, fire, texts } = stage;
  expectNoDiagnosis(stage);

  test("a view of a derived value follows each flag behind it, as its branches change", async () => {
    const { derive, watch } = stage.session.init("mode");
    const inner = derive(() =>
      watch("mode") % 2 ? `other ${watch("other")}` : `rows ${watch("rows")}`,
    );
    const view = probe(derive(() => inner()));
    await show([view]);
    const seen = [];
    for (const flag of ["rows", "other", "mode", "other", "rows", "mode", "rows"]) {
      view.show.mockClear();
      await fire(flag);
      seen.push(view.show.mock.calls.length ? texts("p")[0] : "no render");
    }
    expect(seen).toEqual([
      "rows 1",
      "no render",
      "other 1",
      "other 2",
      "no render",
      "rows 2",
      "rows 3",
    ]);
  });

  test("a view misses nothing when someone else reads its derived value first", async () => {
    const count = stage.session.derive(() => stage.session.watch("rows"));
    const early = vi.fn().mockImplementationOnce(() => [stage.session.trigger("rows"), count()]);
    await show([probe(count, undefined, { show: (value) => (early(), `${value}`) })]);
    await stage.settle(() => {});
    expect(texts("p")).toEqual(["1"]);
    await stage.settle(() => [stage.session.trigger("rows"), count()]);
    expect(texts("p")).toEqual(["2"]);
  });

  test("a view follows another session's flag, a disposed scope's value, and one that fills a cache", async () => {
    const other = stage.core.createSession().init("far");
    const ended = stage.session.scope();
    const orphan = ended.derive(() => ended.watch("rows"));
    ended.dispose();
    const cached = stage.session.derive(
      () => stage.session.watch("other") || stage.session.trigger("other"),
    );
    await show([probe(() => other.watch("far")), probe(orphan), probe(cached)]);
    expect(texts("p")).toEqual(["0", "0", "1"]);
    for (const counts of [
      ["1", "1", "2"],
      ["2", "2", "3"],
    ]) {
      await stage.settle(() => [other.trigger("far"), stage.session.trigger("rows", "other")]);
      expect(texts("p")).toEqual(counts);
    }
  });

  test("a row follows its prop, and lets go of the old one", async () => {
    const [a, b] = [{ name: "a" }, { name: "b" }];
    stage.session.init(a, b);
    const read = (row) => (stage.core.watch(row), row.name);
    const setRow = await stage.mountRow(stage.newElement(), stage.session, a, read);
    const shown = () => [...new Set(texts("p, u"))];
    await setRow(b);
    expect(shown()).toEqual(["b"]);
    b.name = "edited";
    await fire(b);
    expect(shown()).toEqual(["edited"]);
    expect(await stage.watchersOf(a)).toBe(0);
  });

  test("through snapshot, one edit among 1,000 memoised rows renders that row alone", async () => {
    const rows = Array.from({ length: 1000 }, (_, id) => ({ id, tags: [`row ${id}`] }));
    const read = () => (stage.core.watch("rows"), stage.core.snapshot(rows));
    const showRow = vi.fn((row) => row.tags.join());
    await stage.mountList(stage.newElement(), stage.session, read, showRow);
    showRow.mockClear();
    rows[500].tags.push("edited");
    await fire("rows");
    expect(texts("i")[500]).toBe("row 500,edited");
    expect(showRow.mock.calls).toEqual([[rows[500]]]);
  });
});

// Lit has no providers.
describe.each(frameworks.filter(({ name }) => name !== "lit"))(
  "useScope in $name $major",
  (framework) => {
    const stage = useStage(framework);
    const { fire, texts } = stage;
    expectNoDiagnosis(stage);

    test("a component mounted twice has two scopes, passes each on, and leaves nothing", async () => {
      const store = stage.core.defineStore("store", () => ({}));
      const scopes = new Set();
      const visit = (scope, found) => {
        scopes.add(scope.init("own"));
        expect(found).toBe(store(stage.session));
      };
      const modules = [1, 2].map(() => ({ probe: probe(["own", "rows"]), visit, store }));
      const unmount = await stage.mountModules(stage.newElement(), modules, stage.session);
      const [first, second] = scopes;
      await stage.settle(() => first.trigger("own"));
      await fire("rows");
      expect(texts("p")).toEqual(["2", "1"]);
      expect([first.path, second.path]).toEqual(
        Array(2).fill(expect.stringMatching(/^module-[\w-]+$/)),
      );
      expect(first.path).not.toBe(second.path);
      first.on("rows", () => {});
      await unmount();
      expect([...scopes].map((scope) => scope.disposed)).toEqual([true, true]);
      expect(await stage.watchersOf("rows")).toBe(0);
    });
  },
);
