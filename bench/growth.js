// Builds, fires and disposes each structure at two sizes, each in a process of its own.
import assert from "node:assert/strict";
import { createSession, snapshot } from "gargoyle-flags";
import { times } from "./portable.js";
import { heapUsed, inProcess, median, printTable, rounded } from "./tools.js";

/** Each builds a structure, and returns a trigger that must call `heard` `size` times. */
const structures = {
  Listeners({ init, on, trigger }, size, heard) {
    init("flag");
    times(size, () => on("flag", heard));
    return () => trigger("flag");
  },
  "Object flags"({ init, on, trigger }, size, heard) {
    const rows = times(size, () => ({}));
    init(rows);
    for (const row of rows) on(row, heard);
    return () => trigger(rows);
  },
  Scopes({ init, scope, trigger }, size, heard) {
    init("flag");
    times(size, () => scope().init("own").on(["flag", "own"], heard));
    return () => trigger("flag");
  },
  "Chained flags, each also firing a shared one"({ init, on, trigger }, size, heard) {
    const steps = times(size + 1, (index) => `step${index}`);
    init(steps, "shared", "render");
    times(size, (index) => on(steps[index], () => heard(trigger("shared", steps[index + 1]))));
    on("shared", () => trigger("render"));
    return () => trigger("step0");
  },
  "N flags, one derived value, N observers"(
    { init, derive, observe, watch, trigger },
    size,
    heard,
  ) {
    const flags = times(size, (index) => `flag${index}`);
    init(flags);
    const total = derive(() => watch(flags));
    times(size, () => observe(() => total() === size && heard()));
    return () => flags.forEach((flag) => trigger(flag));
  },
  "Two snapshots of instances that share their table and a Map"({ data }, size, heard) {
    class Row {
      constructor(id) {
        Object.assign(this, { id, table: data, labels });
      }
    }
    const labels = new Map(times(size, (id) => [id, `row ${id}`]));
    data.rows = times(size, (id) => new Row(id));
    snapshot(data);
    return () => {
      data.rows[0].id = -1;
      snapshot(data).rows.forEach(heard);
    };
  },
};

function measure(title, size) {
  let calls = 0;
  const empty = heapUsed();
  const start = performance.now();
  const session = createSession();
  const fire = structures[title](session, size, () => void calls++);
  fire();
  session.flush();
  const pause = performance.now();
  const megabytes = (heapUsed() - empty) / 1e6;
  const resume = performance.now();
  session.dispose();
  assert.equal(calls, size);
  return { megabytes, milliseconds: pause - start + performance.now() - resume };
}

if (process.argv[2]) {
  console.log(JSON.stringify(measure(process.argv[2], Number(process.argv[3]))));
} else {
  const rows = Object.keys(structures).map((title) => {
    const runs = [30_000, 300_000].map((size) =>
      times(3, () => inProcess("growth.js", title, size)),
    );
    const cells = (unit) => {
      const [small, large] = runs.map((each) => median(each.map((run) => run[unit])));
      return `${rounded(small)} → ${rounded(large)} (× ${(large / small).toFixed(1)})`;
    };
    return [title, cells("milliseconds"), cells("megabytes")];
  });
  printTable(["30,000 → 300,000", "Time, ms", "Heap, MB"], rows);
}
