// @vitest-environment happy-dom
import { runInNewContext } from "node:vm";
import { describe, expect, test, vi } from "vitest";
import { frameworks } from "./load";
import { expectNoDiagnosis, inBothForms, useStage } from "./stage";

describe.each(inBothForms(frameworks))("$name $major, $form", (framework) => {
  const stage = useStage(framework);
  const { show, fire, texts, probe } = stage;
  expectNoDiagnosis(stage);
  const rowsProbe = (rest?) =>
    probe(
      "rows",
      vi.fn(() => stage.rows),
      rest,
    );

  test("a push shows only after a trigger, in a child too, and only on its own flag", async () => {
    const [rows, other] = [rowsProbe(), probe("other")];
    await show([rows, other]);
    await stage.settle(() => stage.rows.push("b"));
    expect(texts("p")).toEqual(["a", "0"]);
    expect(rows.show).toHaveBeenCalledOnce();
    await fire("rows");
    expect([texts("p"), texts("b")]).toEqual([
      ["a,b", "0"],
      ["a,b", "0"],
    ]);
    expect(other.show).toHaveBeenCalledOnce();
  });

  test("without read, the value is the count", async () => {
    stage.session.trigger("rows");
    await show([probe(["rows", "other"])]);
    expect(texts("p")).toEqual(["1"]);
    await fire("rows", "other");
    expect(texts("p")).toEqual(["3"]);
  });

  test("collections are copied one level deep, and anything else passes as it is", async () => {
    const row = {};
    const copied = [
      [row],
      { row },
      Object.assign(Object.create(null), { row }),
      new Map([[1, row]]),
      new Set([row]),
    ];
    const passed = [
      new Date(),
      new (class extends Map {})(),
      new Uint8Array(1),
      () => {},
      "text",
      null,
    ];
    const values = [...copied, ...passed];
    const seen = [];
    // Printing is the child's job, and an object without a prototype cannot be printed.
    copied[2].toString = () => "";
    await show(
      values.map((value, index) =>
        probe("rows", () => value, { show: (got) => ((seen[index] = got), "") }),
      ),
    );
    expect(seen).toStrictEqual(values);
    expect(seen.map((got, index) => got === values[index])).toEqual(
      values.map((value) => passed.includes(value)),
    );
    expect(seen[0][0]).toBe(row);
  });

  test("collections of another realm are copied one level deep", async () => {
    const values = runInNewContext("[[1], { a: 1 }, new Map([[1, 2]]), new Set([1])]");
    const seen = [];
    await show(
      Array.from(values, (value, index) =>
        probe("rows", () => value, { show: (got) => ((seen[index] = got), "") }),
      ),
    );
    expect(seen.map((got, index) => got === values[index])).toEqual(Array(4).fill(false));
    expect([seen[0][0], seen[1].a, seen[2].get(1), seen[3].size]).toEqual([1, 1, 2, 1]);
  });

  test("a class instance that passes as it is still renders again", async () => {
    const person = new (class {
      name = "Ada";
    })();
    await show([probe("rows", () => person, { show: ({ name }) => name })]);
    person.name = "Grace";
    await fire("rows");
    expect(texts("p")).toEqual(["Grace"]);
  });

  test("a row with its own object flag updates alone among 1,000", async () => {
    const rows = Array.from({ length: 1000 }, (_, index) => ({ name: `row ${index}` }));
    stage.session.init(rows);
    const probes = rows.map((row) => probe(row, () => row.name));
    await stage.showMany(probes);
    rows[500].name = "edited";
    await fire(rows[500]);
    expect(texts("p")[500]).toBe("edited");
    expect(probes.filter((each) => each.show.mock.calls.length !== 1)).toEqual([probes[500]]);
  });

  test("1,000 triggers give one render, which shows a change made after them", async () => {
    const rows = rowsProbe();
    await show([rows]);
    vi.clearAllMocks();
    await stage.settle(() => {
      for (let index = 0; index < 1000; index++) stage.session.trigger("rows");
      stage.rows.push("late");
    });
    expect(texts("p")).toEqual(["a,late"]);
    expect(rows.show).toHaveBeenCalledOnce();
    expect(rows.ownRead ?? rows.read).toHaveBeenCalledOnce();
  });

  test("a trigger between render and subscription is not lost", async () => {
    const change = vi.fn().mockImplementationOnce(() => {
      stage.rows.push("early");
      stage.session.trigger("rows");
    });
    await show([rowsProbe({ show: (value) => [String(value), change()][0] })]);
    await stage.settle(() => {});
    expect(texts("p")).toEqual(["a,early"]);
  });

  test("unmounting leaves no watcher", async () => {
    const unmount = await show([rowsProbe()]);
    expect(await stage.watchersOf("rows")).toBe(1);
    await unmount();
    expect(await stage.watchersOf("rows")).toBe(0);
  });

  test("provided, given and default sessions stay apart", async () => {
    const { createSession, init } = stage.core;
    const [second, given, fallback] = [
      createSession().init("rows"),
      createSession().init("rows"),
      init("rows"),
    ];
    const found = [];
    const afterWatch = ({ useSession = stage.core.getSession }) => found.push(useSession());
    await show([
      probe("rows", undefined, { afterWatch }),
      probe("rows", undefined, { session: given }),
    ]);
    await stage.mount(stage.newElement(), [probe("rows")], second);
    await stage.mount(stage.newElement(), [probe("rows", undefined, { afterWatch })]);
    expect(found[0]).toBe(stage.session);
    expect(found[1]).toBe(fallback);
    await stage.settle(() =>
      [stage.session, given, given, ...Array(3).fill(fallback)].forEach((each) =>
        each.trigger("rows"),
      ),
    );
    expect(texts("p")).toEqual(["1", "2", "0", "3"]);
    fallback.dispose();
  });

  test("an observer that mounts a component neither owns it nor depends on it", async () => {
    const count = stage.session.derive(() => stage.session.watch("rows"));
    let mounted;
    const observer = vi.fn(() => void (mounted = show([probe("rows", count)])));
    const stop = stage.session.observe(observer);
    await mounted;
    await fire("rows");
    stop();
    await fire("rows");
    expect(texts("p")).toEqual(["2"]);
    expect(observer).toHaveBeenCalledOnce();
  });

  // Last, because an error in a render can leave a framework unable to go on.
  test("an unknown flag gives the core's error", async () => {
    await expect(show([probe("rwos")])).rejects.toThrow('Unknown flag "rwos"');
    stage.warnings.length = 0;
  });
});
