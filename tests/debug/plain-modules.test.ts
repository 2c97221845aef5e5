// The diagnosis of observers that draw derived values, of guards, and of copies.
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { derive, flush, getSession, init, observe, trigger, watch } from "gargoyle-flags";
import { diagnose, guard } from "gargoyle-flags/debug";
import { SnapshotController, WatchController } from "../../src/adapters/lit";
import { findCallerIn } from "../../src/devtools/callers";
import { runInNode, thrownBy } from "../helpers";

afterEach(() => {
  getSession().dispose();
  vi.useRealTimers();
});

function start(options?) {
  init("rows", "cells");
  const diagnosis = diagnose({ write() {}, ...options });
  onTestFinished(diagnosis.stop);
  return diagnosis;
}

function show(compute) {
  const value = derive(() => (watch("rows"), compute()));
  observe(function draw() {
    value();
  });
  return value;
}

describe("a derived value that refills a buffer", () => {
  const refillList = (list, items) => ((list.length = 0), list.push(...items), list);
  const SHAPES = {
    "a typed array":
      (buffer = new Uint32Array(2)) =>
      (data) => (buffer.set(data), buffer),
    "a part of one":
      (buffer = new Uint8Array(9)) =>
      (data) => (buffer.set(data, 1), buffer.subarray(1, 3)),
    "a Buffer":
      (buffer = Buffer.alloc(2)) =>
      (data) => (buffer.set(data), buffer),
    "a list":
      (list = []) =>
      (data) =>
        refillList(list, data),
    "a list of fresh objects":
      (list = []) =>
      (data) =>
        refillList(
          list,
          data.map((n) => ({ n })),
        ),
    "a field":
      (buffer = new Float64Array(2)) =>
      (data) => (buffer.set(data), Object.freeze({ buffer, size: 2 })),
    "a tuple":
      (list = []) =>
      (data) => [refillList(list, data), "label"],
    "two buffers in turn":
      (both = [new Int8Array(2), new Int8Array(2)]) =>
      (data) => (both.reverse()[0].set(data), both[0]),
  };

  test.each(Object.keys(SHAPES))("%s is checked, and keeps its contents", (shape) => {
    const { check, problems } = start();
    const [data, fill] = [[1, 2], SHAPES[shape]()];
    const value = show(() => fill(data));
    const shown = JSON.stringify(value());
    check();
    data[1] = 7;
    expect(thrownBy(check).problems).toMatchObject([
      { code: "MISSED_TRIGGER", before: "2", after: "7" },
    ]);
    expect(JSON.stringify(value())).toBe(shown);
    trigger("rows");
    flush();
    check();
    expect([problems, JSON.stringify(value())]).toEqual([[], shown.replace("2", "7")]);
  });

  test.each(
    Object.entries({
      history:
        (list = []) =>
        () => (list.push("entry"), list),
      totals:
        (totals = new Uint32Array(2)) =>
        () => (totals[0]++, { totals }),
      "reversed list":
        (list = [1, 2]) =>
        () =>
          list.reverse(),
    }),
  )("a %s, which changes at each call, is left alone", (_, create) => {
    const { check } = start();
    const value = show(create());
    const shown = JSON.stringify(value());
    check();
    check();
    expect(JSON.stringify(value())).toBe(shown);
  });

  test("two values that share a scratch buffer are left alone, but not one whose buffer is handed on", () => {
    const { check } = start();
    const [scratch, own, data] = [new Uint8Array(1), new Uint8Array(1), { n: 1 }];
    for (const n of [1, 2]) show(() => scratch.fill(n));
    const filled = show(() => own.fill(data.n));
    show(() => ({ filled: filled() }));
    check();
    data.n++;
    expect([thrownBy(check).problems.length, scratch[0], own[0]]).toEqual([1, 2, 1]);
  });

  test("one whose result was transferred to a worker harms nothing", () => {
    const { check } = start();
    const buffer = new Uint8Array(2);
    show(() => buffer.fill(1));
    structuredClone(buffer, { transfer: [buffer.buffer] });
    expect(check).not.toThrow();
  });
});

describe("the message", () => {
  test("names the function, and the flags that fired since and are not watched", () => {
    const { check } = start();
    const data = { count: 1 };
    init("earlier").trigger("earlier");
    const value = derive(function summary() {
      watch("rows");
      return data.count;
    });
    observe(function draw() {
      value();
    });
    data.count++;
    trigger("cells");
    expect(thrownBy(check).message).toBe(
      'The derived value summary behind the observer draw is stale: its value changed from 1 to 2, but "rows" did not fire. Trigger it after the change. "cells" has fired since, and is not watched. If it announced this change, watch it too.',
    );
  });

  test("names only the latest few", () => {
    const data = { count: 1 };
    init("rows", "earlier").trigger("earlier");
    show(() => data.count);
    const { check } = start();
    for (const flag of ["a", "b", "c", "d"]) init(flag).on(flag, () => {});
    for (const flag of ["a", "b", "c", "d"]) flush(trigger(flag));
    data.count++;
    expect(thrownBy(check).message).toContain(' "d", "c", "b" have fired since');
  });

  test("has both lengths of a typed array", () => {
    const { check } = start();
    let length = 2;
    show(() => new Uint32Array(length));
    length++;
    expect(thrownBy(check).message).toContain("from Uint32Array(2) to Uint32Array(3)");
  });

  test.each([0, 1, 2, 3])("has the place of a change in bytes that start at %i", (offset) => {
    const bytes = new Uint8Array(16).subarray(offset, offset + 11);
    const { check } = guard(init("rows"), "rows", () => bytes);
    check();
    for (const at of [10, 5, 0]) {
      bytes[at] = 1;
      expect(thrownBy(check).path).toBe(`rows[${at}]`);
    }
  });
});

describe("a guard", () => {
  test("is checked by a diagnosis from another bundle", () => {
    const output = runInNode(`import { createRequire } from "node:module";
      import { init } from "gargoyle-flags";
      import { diagnose } from "gargoyle-flags/debug";
      const rows = [{ name: "a" }];
      createRequire(import.meta.url)("gargoyle-flags/debug").guard(init("rows"), "rows", () => rows);
      const { check } = diagnose({ write: ({ path }) => console.log(path) });
      check();
      rows[0].name = "z";
      try { check(); } catch {}`);
    expect(output).toBe("rows[0].name");
  });

  test("is a problem of the whole page until its flag fires, and only there", () => {
    vi.useFakeTimers();
    const { problems } = start();
    const others = [start({ ignore: ["rows"] }), diagnose(getSession())];
    const data = { rows: [{ name: "a" }] };
    guard(getSession(), "rows", () => data);
    vi.advanceTimersByTime(2000);
    data.rows[0].name = "z";
    vi.advanceTimersByTime(2000);
    expect(problems).toMatchObject([
      { code: "MISSED_TRIGGER", flag: "rows", path: "rows[0].name" },
    ]);
    for (const { check } of others) check();
    trigger("rows");
    flush();
    vi.advanceTimersByTime(1000);
    expect(problems).toEqual([]);
  });
});

describe("a write to a view's copy", () => {
  function mount(Controller, data) {
    const view = new Controller({ addController() {}, requestUpdate() {} }, "rows", () => data);
    view.hostConnected();
    onTestFinished(() => view.hostDisconnected());
    return view.value;
  }

  test.each([
    ["Date", new Date(0), (copy) => copy.setTime(5)],
    ["Map", new Map(), (copy) => copy.set("a", 1)],
    ["Set", new Set([1]), (copy) => copy.clear()],
  ])("a write to the copy of a %s is named", (name, part, write) => {
    const { check } = start();
    write(mount(SnapshotController, { part }).part);
    const { message, path } = thrownBy(check);
    expect([path, message]).toEqual([
      "part",
      expect.stringContaining(`wrote to its copy of the ${name} at .part`),
    ]);
    expect(message).not.toContain("did not fire");
  });

  test("a write to the shallow copy of a Map is named", () => {
    const { check } = start();
    mount(WatchController, new Map()).set("a", 1);
    expect(thrownBy(check).message).toContain("wrote to its copy of a Map");
  });

  test("a write inside a class instance is silent, and hides no change of the data", () => {
    class Prices {
      byName = new Map([["tea", 3]]);
      cache = { results: new Map(), seen: new Set(), at: new Date(0), scratch: new Int8Array(1) };
    }
    const { check } = start();
    const prices = new Prices();
    const { cache } = mount(SnapshotController, { prices }).prices;
    [
      cache.results.set("a", 1),
      cache.seen.add(1),
      cache.at.setTime(1),
      cache.scratch.fill(1),
    ].forEach(check);
    prices.byName.set("tea", 4);
    expect(thrownBy(check).path).toBe('prices.byName.get("tea")');
  });
});

test.each([
  [
    "    at fire (a.js:1:1)\n    at trigger2 (a.js:1:1)\n    at Object.trigger (a.js:1:1)\n    at HTMLButtonElement.addRow [as onclick] (a.js:1:1)",
    "addRow",
  ],
  ["fire@a.js:1:1\ntrigger@a.js:1:1\naddRow@a.js:1:1", "addRow"],
  [
    "    at trigger (a.js:1:1)\n    at http://localhost/a.js:1:1\n    at outer (a.js:1:1)",
    undefined,
  ],
  ["    at trigger (a.js:1:1)\n    at HTMLElement.<anonymous> (a.js:1:1)", undefined],
  ["trigger@a.js:1:1\nmount/<@a.js:1:1", undefined],
  ["    at trigger (a.js:1:1)\n    at Object.añadir (a.js:1:1)", "añadir"],
  ["trigger@a.js:1:1\n追加@a.js:1:1", "追加"],
  ["", undefined],
])("the caller of trigger in stack %#", (stack, caller) => {
  expect(findCallerIn(stack)).toBe(caller);
});
