import { afterEach, describe, expect, test, vi } from "vitest";
import { guard } from "gargoyle-flags/debug";
import { collectErrors, runInNode, setUp, thrownBy } from "../helpers";

afterEach(() => void vi.useRealTimers());

const key = Symbol("key");
function createStore() {
  const store = {
    rows: [{ name: "a" }, { name: "b" }],
    person: new (class Person {
      age = 1;
    })(),
    index: new Map<unknown, unknown>([
      ["a", { size: 1 }],
      [{ id: 1 }, 2],
    ]),
    tags: new Set(["x", { deep: 1 }]),
    date: new Date(0),
    samples: new Float64Array([1, NaN, 3]),
    buffer: new ArrayBuffer(2),
    pattern: /a/,
    ratio: NaN,
    format: String,
    "odd key": undefined,
    [key]: 1,
  };
  return Object.assign(store, { self: store });
}

describe("what counts as a change", () => {
  test.each([
    ["rows[1].name", (s) => (s.rows[1].name = "z")],
    ["rows[2]", (s) => s.rows.push({})],
    ["rows[1]", (s) => s.rows.pop()],
    ["rows[0].name", (s) => s.rows.reverse()],
    ["rows.length", (s) => (s.rows.length = 5)],
    ["rows", (s) => (s.rows = null)],
    ["person.age", (s) => s.person.age++],
    ["person", (s) => (s.person = { age: 1 })],
    ['index.get("a").size', (s) => s.index.get("a").size++],
    ["index.get(1)", (s) => s.index.set(1, undefined)],
    ["index.keys()[1].id", (s) => [...s.index.keys()][1].id++],
    ["tags.values()[2]", (s) => s.tags.add("y")],
    ["tags.values()[1].deep", (s) => [...s.tags][1].deep++],
    ["date", (s) => s.date.setTime(1)],
    ["samples[2]", (s) => s.samples[2]++],
    ["samples", (s) => (s.samples = new Float64Array(4))],
    ["buffer[1]", (s) => (new Uint8Array(s.buffer)[1] = 1)],
    ["pattern", (s) => (s.pattern = /b/)],
    ["ratio", (s) => (s.ratio = 0)],
    ["format", (s) => (s.format = Number)],
    ["added", (s) => (s.added = undefined)],
    ['a["odd key"]', (s) => delete s["odd key"]],
    ["a[Symbol(key)]", (s) => s[key]++],
  ])("%s in %s", (path, change) => {
    const { session, fire } = setUp();
    const store = createStore();
    const { check } = guard(session, "a", () => store);
    check();
    change(store);
    const error = thrownBy(check);
    expect(error).toMatchObject({ code: "MISSED_TRIGGER", flag: "a", path });
    expect(error.message).toContain(`${path} changed, but "a"`);
    fire("b");
    expect(check).toThrow(path);
    fire("a");
    expect(check).not.toThrow();
  });

  test("a path starts with the flag when read returns an array, a Map or a plain value", () => {
    const session = setUp().init("rows");
    const store = createStore();
    const guards = ["rows", "index", "ratio"].map((part) =>
      guard(session, "rows", () => store[part]),
    );
    store.rows[1].name = store.ratio = 1;
    store.index.delete("a");
    expect(guards.map(({ check }) => thrownBy(check).path)).toEqual([
      "rows[1].name",
      'rows.get("a")',
      "rows",
    ]);
  });

  test("an equal copy is none, and nor is the activity of a session that the data holds", () => {
    const { session, on, fire } = setUp();
    const { person } = createStore();
    const { check } = guard(session, "a", () => Object.assign(createStore(), { person, session }));
    on("b", () => {});
    fire("b");
    expect(check).not.toThrow();
  });

  test("a private field counts only when read exposes it", () => {
    class Counter {
      #count = 0;
      add = () => this.#count++;
      get count() {
        return this.#count;
      }
    }
    const counter = new Counter();
    const session = setUp().init(counter);
    const [blind, sighted] = [
      guard(session, counter, () => counter),
      guard(session, counter, () => counter.count),
    ];
    counter.add();
    expect(blind.check).not.toThrow();
    expect(sighted.check).toThrow('"Counter"');
  });

  test("the data is left as it was, and its getters are not called", () => {
    const getter = vi.fn();
    const store = createStore();
    const lazy = Object.freeze(
      Object.defineProperty({}, "value", { get: getter, enumerable: true }),
    );
    guard(setUp().session, "a", () => [store, lazy]).check();
    expect(getter).not.toHaveBeenCalled();
    expect(Reflect.ownKeys(store)).toEqual(Reflect.ownKeys(createStore()));
    expect(store.rows).toStrictEqual(createStore().rows);
  });

  test("100,000 rows, and 100,000 levels", () => {
    const rows = Array.from({ length: 100_000 }, (_, id) => ({ id }));
    const nested = rows.reduce((next, row) => ({ next, row }), null);
    const guards = [rows, nested].map((data) => guard(setUp().session, "a", () => data));
    rows[0].id = -1;
    const paths = guards.map(({ check }) => thrownBy(check).path);
    expect(paths).toEqual(["a[0].id", `${"next.".repeat(99_999)}row.id`]);
  });
});

test("a trigger in the same tick, before or after the change, raises no alarm", async () => {
  const { session, trigger } = setUp();
  const rows = [];
  const { check } = guard(session, "a", () => rows);
  const steps = [() => rows.push(1), () => trigger("a")];
  for (const order of [steps, steps.toReversed()]) {
    for (const step of order) step();
    expect(check).not.toThrow();
    await null;
    expect(check).not.toThrow();
  }
  rows.push(1);
  expect(check).toThrow("a[2]");
});

describe("every", () => {
  function guardOnTimer() {
    vi.useFakeTimers();
    const app = setUp();
    const errors = collectErrors(app.session);
    const store = { x: 0, y: 0 };
    guard(app.session, "a", () => store, { every: 10 });
    const pathsAfter = (ms) => (
      vi.advanceTimersByTime(ms),
      errors.map((error) => error.path).join()
    );
    return { ...app, store, pathsAfter };
  }

  test("reports each change once, at the second check that sees it", () => {
    const { store, pathsAfter } = guardOnTimer();
    store.x++;
    expect([10, 10, 100].map(pathsAfter)).toEqual(["", "x", "x"]);
    store.y++;
    expect([10, 10, 100].map(pathsAfter)).toEqual(["x", "x,y", "x,y"]);
    Object.assign(store, { x: 0, y: 0 });
    expect(pathsAfter(100)).toBe("x,y");
  });

  test("forgives a change whose trigger comes within a check, or is waiting", () => {
    const { store, trigger, fire, pathsAfter } = guardOnTimer();
    store.x++;
    pathsAfter(10);
    fire("a");
    store.x++;
    pathsAfter(10);
    trigger("a");
    expect(pathsAfter(100)).toBe("");
  });

  test("does not keep Node alive, and throws if nothing handles its report", () => {
    const output = runInNode(`
      import { init } from "gargoyle-flags";
      import { guard } from "gargoyle-flags/debug";
      const rows = [], alive = setInterval(() => {}, 1000);
      guard(init("rows"), "rows", () => rows, { every: 1 });
      rows.push(1);
      process.on("uncaughtException", (error) => { console.log(error.path); clearInterval(alive); });`);
    expect(output).toBe("rows[0]");
  });
});
