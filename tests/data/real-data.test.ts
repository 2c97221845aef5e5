// Snapshots of what apps hold.
import { html } from "lit";
import { DateTime } from "luxon";
import * as preact from "preact";
import * as react from "react";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import * as vue from "vue";
import { createSession, snapshot } from "gargoyle-flags";
import { guard } from "gargoyle-flags/debug";
import { compile } from "../compile";
import { runInNode } from "../helpers";

test.each(
  Object.entries({
    "a React element": react.createElement("i"),
    "a lazy component": react.lazy(() => import("react")),
    "a memo component": react.memo(() => null),
    "a Preact element": preact.h("i"),
    "a Vue node": vue.h("i"),
    "a Vue component": vue.defineComponent({ setup: () => () => null }),
    "an async Vue component": vue.defineAsyncComponent(() => import("vue")),
    "a Lit template": html`<i></i>`,
    "an Angular template": new (class TemplateRef {
      createEmbeddedView() {}
    })(),
    "a class with its own tag": new (class {
      [Symbol.toStringTag] = "Money";
    })(),
  }),
)("%s passes as it is", (_, part) => {
  const wasFrozen = Object.isFrozen(part);
  expect(snapshot({ part }).part).toBe(part);
  expect(Object.isFrozen(part)).toBe(wasFrozen);
});

test("data that only looks like a framework's is copied", () => {
  for (const row of [
    { $$typeof: "text" },
    { title: "Price", render() {} },
    { type: "a", props: {} },
  ])
    expect(snapshot(row)).not.toBe(row);
});

test("a Luxon date fills its caches, and keeps its copy", () => {
  const task = { due: DateTime.utc(2026, 1, 1, { locale: "en" }) };
  const copy = snapshot(task);
  expect([copy.due.weekday, copy.due.toFormat("cccc"), Object.isFrozen(copy)]).toEqual([
    4,
    "Thursday",
    true,
  ]);
  expect(snapshot(task)).toBe(copy);
});

test("what an instance holds is frozen once plain data holds it too", () => {
  const shared = { tags: [] };
  const state = { model: Object.assign(new (class {})(), { shared }) };
  const before = snapshot(state).model.shared;
  expect(Object.isFrozen(before.tags)).toBe(false);
  state.shared = shared;
  expect(snapshot(state).shared).toBe(before);
  expect(Object.isFrozen(before.tags)).toBe(true);
});

test("an array keeps its own fields, with holes too, and a change to one is seen", () => {
  const rows = Object.assign([{ n: 1 }], { columns: ["n"] });
  expect(snapshot(rows).columns).toEqual(["n"]);
  rows.columns.push("m");
  rows.length = 2;
  expect(snapshot(rows)).toStrictEqual(rows);
  expect(snapshot(rows).columns).toEqual(["n", "m"]);
});

test("a copy that is put back in the data is data", () => {
  const row = { tags: new Set() };
  row.tags = snapshot(row).tags;
  const before = snapshot(row);
  row.tags.add("a");
  expect([before.tags.size, snapshot(row).tags.size]).toEqual([0, 1]);
});

test("a typed array costs about its own size", () => {
  const megabytes = runInNode(
    `import { snapshot } from "gargoyle-flags";
    const used = () => (gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
    const data = (globalThis.data = { bytes: new Uint8Array(8e6) });
    const before = used();
    snapshot(data);
    snapshot(data);
    console.log(Math.round((used() - before) / 1e6));`,
    "--expose-gc",
  );
  expect(megabytes).toBe("8");
});

test("each field can be used as its own type, and a row cannot be written to", () => {
  const code = `import { snapshot } from "gargoyle-flags";
    import type { TemplateResult } from "lit";
    import type { ComponentType, ReactElement, ReactNode } from "react";
    import type { VNode } from "vue";
    type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
    type Tree = { name: string; children: Tree[] };
    type Nested = Tree | Nested[];
    class Index extends Map<string, number> { label = "" }
    class Account { private secret = 1; #other = 2; name = "" }
    class Row { tags: string[] = []; rename() {} }
    type Own = {
      json: Json; maybe?: Json; record: Record<string, Json>; node: ReactNode; element: ReactElement;
      Icon: ComponentType; vnode: VNode; template: TemplateResult; url: URL; dom: HTMLElement; file: File;
      index: Index; account: Account; any: unknown; bytes: Uint8Array; error: Error; at: Date;
    };
    declare const state: Own & { rows: Row[]; tree: Tree; nested: Nested; pair: [number, Tree]; byId: Map<string, Tree> };
    const copy = snapshot(state);
    const own: Own = copy;
    const name: string = copy.tree.children[0].children[0].name + copy.pair[1].name + copy.nested;
    // @ts-expect-error
    copy.rows[0].tags.push("a");
    // @ts-expect-error
    copy.tree.children[0].name = "z";
    // @ts-expect-error
    copy.pair[1].name = "z";
    // @ts-expect-error
    copy.byId.get("a")!.name = "z";
    // @ts-expect-error
    copy.byId.clear();`;
  expect(compile({ "app.ts": code })).toEqual([]);
});

test("an instance's hidden fields are copied as hidden, and a change to one is seen", () => {
  class Mesh {
    name = "box";
  }
  const hide = (object, key, value) =>
    Object.defineProperty(object, key, { value, writable: true });
  const [mesh, late] = [hide(new Mesh(), "id", 7), new Mesh()];
  const list = hide(new (class extends Array {})(), "meta", { size: 1 });
  Object.defineProperty(mesh, "removed", { get: () => expect.unreachable() });
  const state = { mesh, late, list, plain: hide({}, "id", 1) };
  const before = snapshot(state);
  expect([before.mesh.id, Object.keys(before.mesh), before.plain.id]).toEqual([
    7,
    ["name"],
    undefined,
  ]);
  expect(snapshot(state)).toBe(before);
  mesh.id = 8;
  list.meta.size = 2;
  hide(late, "id", 9);
  const after = snapshot(state);
  expect([after.mesh.id, after.late.id, after.list.meta.size, before.list.meta.size]).toEqual([
    8, 9, 2, 1,
  ]);
});

test("a typed array whose buffer was transferred is empty, for a guard too", () => {
  const bytes = new Float32Array([1, 2]);
  const state = { bytes, view: new DataView(bytes.buffer), buffer: bytes.buffer };
  const before = snapshot(state);
  const { check } = guard(createSession().init("bytes"), "bytes", () => state);
  structuredClone(bytes, { transfer: [bytes.buffer] });
  expect([before.bytes.length, snapshot(state).bytes]).toEqual([2, new Float32Array()]);
  expect(check).toThrow("bytes changed");
});

test.each([
  ["Map", () => new Map(), (cache) => cache.get("total"), (cache, sum) => cache.set("total", sum)],
  ["Set", () => new Set(), (cache) => [...cache][0], (cache, sum) => cache.add(sum)],
  ["array", () => [], (cache) => cache[0], (cache, sum) => cache.push(sum)],
  ["plain object", () => ({}), (cache) => cache.total, (cache, sum) => (cache.total = sum)],
])("a changed instance's copy does not inherit a cache in a %s", (_, create, get, set) => {
  class Cart {
    rows = [{ price: 1 }, { price: 2 }];
    tags = new Set(["new"]);
    date = DateTime.fromISO("2026-01-01");
    cache = create();
    get total() {
      if (get(this.cache) === undefined) set(this.cache, this.rows[0].price + this.rows[1].price);
      return get(this.cache);
    }
  }
  const state = { cart: new Cart() };
  const before = snapshot(state).cart;
  expect([before.total, before.date.toFormat("cccc LLLL")]).toEqual([3, "Thursday January"]);
  expect(snapshot(state).cart).toBe(before);

  state.cart.rows[1].price = 5;
  const after = snapshot(state).cart;
  expect([before.total, after.total]).toEqual([3, 6]);
  expect(after.rows[0]).toBe(before.rows[0]);
  expect(after.tags).toBe(before.tags);
  expect(after.date).toBe(before.date);
});

describe("a part that many instances share", () => {
  class Row {
    constructor(fields) {
      Object.assign(this, fields);
    }
  }
  function createTable(size, shared) {
    const table = { rows: [] };
    table.rows = Array.from({ length: size }, (_, id) => new Row({ id, table, shared }));
    return table;
  }

  test("the copy of a shared Map is read once, and not for each changed instance", () => {
    const table = createTable(100, new Map([["a", 1]]));
    const before = snapshot(table);
    const read = vi.spyOn(Map.prototype, Symbol.iterator);
    onTestFinished(() => read.mockRestore());
    table.rows[0].id = -1;
    const after = snapshot(table);
    expect(read.mock.contexts.filter((map) => map === before.rows[0].shared)).toHaveLength(1);
    expect([after.rows[0].id, after.rows[9].shared === before.rows[0].shared]).toEqual([-1, true]);
  });

  test("a shared object that has grown is listed as often for 100 holders as for 10", () => {
    const listings = [10, 100].map((size) => {
      const ownKeys = vi.fn(Reflect.ownKeys);
      const shared = new Proxy({}, { ownKeys });
      const rows = Array.from({ length: size }, () => ({ shared }));
      snapshot(rows);
      for (let key = 0; key < 100; key++) shared[key] = key;
      ownKeys.mockClear();
      expect(snapshot(rows)[9].shared[99]).toBe(99);
      return ownKeys.mock.calls.length;
    });
    expect(listings[1]).toBe(listings[0]);
  });
});
