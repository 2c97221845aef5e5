import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createSession, snapshot } from "gargoyle-flags";
import { isSameSnapshot, matchesSnapshot } from "../../src/data/equality";

class Row {
  name = "a";
  get upper() {
    return this.name.toUpperCase();
  }
}

test("each kind of data is copied, with its prototype, and frozen where it can be", () => {
  class Index extends Map {
    label = { text: "own field" };
    set() {
      throw new Error("A copy must not call this");
    }
  }
  class List extends Array {}
  const sparse = Object.assign(Array(3), { 1: {} });
  const source = [
    new Row(),
    { [Symbol("key")]: {}, 7: undefined, size: 2, set: 1 },
    JSON.parse('{ "__proto__": { "polluted": true } }'),
    Object.assign(Object.create(null), { a: 1 }),
    sparse,
    new List(1, 2),
    new Map([[{ id: 1 }, { name: "a" }]]),
    new Index(),
    new Set([{}, NaN]),
    new Date(5),
    new Float64Array([1, NaN, -0]),
    new BigInt64Array(1),
    Buffer.from("text"),
  ];
  const copy = snapshot(source);
  expect(copy).toStrictEqual(source);
  copy.forEach((part, at) => {
    expect(part).not.toBe(source[at]);
    expect(Object.getPrototypeOf(part)).toBe(Object.getPrototypeOf(source[at]));
    expect([Object.isFrozen(part), Object.isFrozen(source[at])]).toEqual([
      ![Row, Index, List].includes(part.constructor) && !ArrayBuffer.isView(part),
      false,
    ]);
  });
  expect([copy[0].upper, copy[7].label.text, copy[2].polluted]).toEqual([
    "A",
    "own field",
    undefined,
  ]);
  expect(() => (copy[3].a = 2)).toThrow(TypeError);
  source[12][0] = 0;
  expect([`${copy[12]}`, snapshot(source)[12][0]]).toEqual(["text", 0]);
});

test.each([Date, Promise.resolve(), createSession(), new URL("a:b"), new WeakMap(), /a/, null, 1])(
  "%o passes as it is",
  (value) => {
    expect(snapshot(value)).toBe(value);
    expect(snapshot([value])[0]).toBe(value);
  },
);

test("data from another realm is copied", () => {
  const source = runInNewContext("({ rows: [new Map([[1, {}]])], at: new Date(0) })");
  const before = snapshot(source);
  source.rows[0].get(1).name = "z";
  expect([before, snapshot(source)].map(({ rows }) => rows[0].get(1).name)).toEqual([
    undefined,
    "z",
  ]);
});

test("a getter is read once, and one that throws spoils no later snapshot", () => {
  let reads = 0;
  const source = {
    row: { name: "a" },
    get fresh() {
      if (++reads === 2) throw new Error("boom");
      return { row: this.row };
    },
  };
  const first = snapshot(source);
  expect([first.fresh.row === first.row, reads]).toEqual([true, 1]);
  source.row.name = "z";
  expect(() => snapshot(source)).toThrow("boom");
  expect(snapshot(source).fresh.row.name).toBe("z");
});

test("a row's getter is read once, and a symbol that it gains is seen", () => {
  let reads = 0;
  const row = {
    get name() {
      return `read ${++reads}`;
    },
  };
  expect([snapshot([row])[0].name, reads]).toEqual(["read 1", 1]);
  const plain = { name: "a" };
  const before = snapshot(plain);
  plain[Symbol.for("mark")] = true;
  expect(matchesSnapshot(before, plain)).toBe(false);
  expect(snapshot(plain)).toStrictEqual(plain);
});

test("a row with a hidden symbol keeps its copy, and matches it", () => {
  const row = Object.defineProperty({ name: "a" }, Symbol("hidden"), { value: 1 });
  const before = snapshot([row]);
  expect(snapshot([row])[0]).toBe(before[0]);
  expect(matchesSnapshot(before, [row])).toBe(true);
});

test("an instance may fill a list in its copy, which stays its copy", () => {
  const row = Object.assign(new Row(), { cache: [], options: { size: 1 } });
  const copy = snapshot([row])[0];
  copy.cache.push("filled");
  copy.options.size = 2;
  expect(snapshot([row])[0]).toBe(copy);
});

test("200,000 levels, linked both ways", () => {
  const nodes = Array.from({ length: 200_000 }, () => ({}));
  nodes.forEach((node, at) =>
    Object.assign(node, { previous: nodes[at - 1], next: nodes[at + 1] }),
  );
  const before = snapshot(nodes[0]);
  expect(snapshot(nodes[0]) === before).toBe(true);
  nodes.at(-1).edited = true;
  const after = snapshot(nodes[0]);
  expect([after === before, after.next.previous === after]).toEqual([false, true]);
});

/** How to make, edit and list each kind of node. */
const fields = {
  put: (node, key, value) => (node[`k${key}`] = value),
  drop: (node, key) => delete node[`k${key}`],
  list: (node) => Object.entries(node).flat(),
};
const numbers = (value) => (typeof value === "object" ? 9 : value);
const KINDS = [
  { make: () => ({}), ...fields },
  { make: () => new Row(), ...fields },
  {
    make: () => [],
    put: (node, key, value) => node.splice(key, 1, value),
    drop: (node) => node.pop(),
    list: (node) => [...node],
  },
  {
    make: () => new Map(),
    put: (node, key, value) => node.set(key || value, value),
    drop: (node, key) => node.delete(key),
    list: (node) => [...node].flat(),
  },
  {
    make: () => new Set(),
    put: (node, _, value) => node.add(value),
    drop: (node) => node.delete([...node][0]),
    list: (node) => [...node],
  },
  {
    make: () => new Date(0),
    put: (node, key) => node.setTime(key),
    drop: (node) => node.setTime(NaN),
    list: (node) => [+node],
  },
  {
    make: () => new Float32Array(3),
    put: (node, key, value) => (node[key] = numbers(value)),
    drop: (node) => node.fill(0),
    list: (node) => [...node],
  },
];
const isSame = (a, b) => a.length === b.length && a.every((part, at) => Object.is(part, b[at]));

test("under random edits to random graphs, a part is new exactly when something in it changed", () => {
  const edit = fc.record({
    node: fc.nat(7),
    key: fc.nat(2),
    action: fc.constantFrom("link", "link", "put", "drop"),
    value: fc.nat(7),
  });
  const property = fc.property(
    fc.array(fc.constantFrom(...KINDS), { minLength: 8, maxLength: 8 }),
    fc.array(fc.array(edit, { maxLength: 4 }), { maxLength: 12, size: "max" }),
    (kinds, rounds) => {
      const nodes = kinds.map(({ make }) => make());
      const listAll = (each) => each.map((node, at) => kinds[at].list(node));
      const history = [];
      for (const edits of [[], ...rounds]) {
        const before = listAll(nodes);
        for (const { node, key, action, value } of edits) {
          kinds[node][action === "drop" ? "drop" : "put"](
            nodes[node],
            key,
            action === "link" ? nodes[value] : value % 2,
          );
        }
        const after = listAll(nodes);
        const previous = history.at(-1)?.copies;
        const matched = previous && matchesSnapshot(previous, nodes);
        const copies = snapshot(nodes);

        // Comparing with the data gives the same answer as comparing with its snapshot.
        expect(matchesSnapshot(copies, nodes)).toBe(true);
        if (previous) expect(matched).toBe(isSameSnapshot(previous, copies));

        // The source is untouched, and the copies form the same graph.
        expect(listAll(nodes).every((parts, at) => isSame(parts, after[at]))).toBe(true);
        const expected = after.map((parts) =>
          parts.map((part) => copies[nodes.indexOf(part)] ?? part),
        );
        expect(listAll(copies).every((parts, at) => isSame(parts, expected[at]))).toBe(true);

        const changed = new Set(
          nodes.filter((_, at) => !history.length || !isSame(before[at], after[at])),
        );
        for (const node of changed) {
          nodes.forEach((holder, at) => after[at].includes(node) && changed.add(holder));
        }
        const last = history.at(-1)?.copies ?? [];
        expect(copies.map((copy, at) => copy !== last[at])).toEqual(
          nodes.map((node) => changed.has(node)),
        );
        history.push({ copies, lists: listAll(copies) });
      }
      for (const { copies, lists } of history) {
        expect(listAll(copies).every((parts, at) => isSame(parts, lists[at]))).toBe(true);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
