// What plain data buys: loading and editing many rows, and taking snapshots of them.
import assert from "node:assert/strict";
import { createRows } from "./portable.js";
import { stores } from "./stores.js";
import { bestOfProcesses, fastest, heapUsed, printTable, rounded } from "./tools.js";

const SIZE = 100_000;

async function measureStore(name) {
  const load = await stores[name]();
  let shown;
  const show = (total) => void (shown = total);
  const empty = heapUsed();
  const edit = load(createRows(SIZE), show);
  const megabytes = (heapUsed() - empty) / 1e6;

  let expected = 2 * SIZE;
  const editEvery = (step) =>
    fastest(async () => {
      await edit(step);
      assert.equal(shown, (expected += (2 * SIZE) / step));
    });
  const [one, tenth] = [await editEvery(SIZE), await editEvery(10)];
  const loading = await fastest(
    (rows) => {
      load(rows, show);
      assert.equal(shown, 2 * SIZE);
    },
    () => ((shown = 0), createRows(SIZE)),
  );
  return { loading, one, tenth, megabytes };
}

async function measureSnapshot(name, size) {
  const { snapshot, proxy = (rows) => rows } = await import(name);
  const rows = proxy(createRows(size));
  let last = snapshot(rows);
  const milliseconds = await fastest(() => {
    rows[7].quantity++;
    const next = snapshot(rows);
    assert.ok(next[7].quantity === last[7].quantity + 1 && next[8] === last[8]);
    last = next;
  });
  return { milliseconds };
}

const [kind, name, size] = process.argv.slice(2);
if (kind) {
  const result =
    kind === "store" ? await measureStore(name) : await measureSnapshot(name, Number(size));
  console.log(JSON.stringify(result));
} else {
  const names = Object.keys(stores);
  const figures = bestOfProcesses(
    "large-data.js",
    names.map((each) => ["store", each]),
  );
  printTable(
    ["100,000 rows", "Load, ms", "One edit, ms", "Every tenth row, ms", "Heap, MB"],
    names.map((each, at) => [each, ...Object.values(figures[at]).map(rounded)]),
  );
  printTable(
    ["`snapshot` after one edit", "Ours, ms", "valtio, ms"],
    [10_000, 100_000].map((rows) => {
      const cases = ["gargoyle-flags", "valtio/vanilla"].map((each) => ["snapshot", each, rows]);
      const results = bestOfProcesses("large-data.js", cases);
      return [`${rounded(rows)} rows`, ...results.map((each) => rounded(each.milliseconds))];
    }),
  );
}
