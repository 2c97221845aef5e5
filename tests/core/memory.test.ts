// Each case runs on the built package, in a Node process with `gc`, and fails without it.
import { resolve } from "node:path";
import { build } from "vite";
import { expect, test } from "vitest";
import shortNames from "../../short-names.json";
import { runInNode } from "../helpers";

const inNode = (body) =>
  JSON.parse(
    runInNode(
      `import { createSession, debounce, defineStore, latest, snapshot, throttle } from "gargoyle-flags";
      const session = (globalThis.session = createSession().init("a", "b"));
      const { init, on, observe, derive, watch, trigger, flush, scope } = session;
      const fire = (flag) => { trigger(flag); flush(); };
      const kept = (globalThis.kept = []);
      const adoptKept = () => watch("a") || void on("b", kept.pop());
      async function collect() {
        for (let pass = 0; pass < 3; pass++) { await new Promise(setImmediate); gc(); }
      }
      ${body}`,
      "--expose-gc",
    ),
  );

/** Whether `data` is collected after `setUp` has handed it to the library, and `then` has run. */
const isCollected = (setUp, then = "") =>
  inNode(`
    const reference = (() => { const data = {}; ${setUp}; return new WeakRef(data); })();
    ${then};
    await collect();
    console.log(!reference.deref());`);

const CHAIN = `const inner = derive(() => (watch(["a", "b"]), data)), outer = derive(() => inner());`;

test.each([
  [
    "a stopped listener, whose stop is kept",
    `kept.push(on("a", () => data)); fire("a"); kept[0]()`,
  ],
  ["a listener stopped while waiting", `const stop = on("a", () => data); trigger("a"); stop()`],
  ["a stopped observer", `observe(() => { watch("a"); return () => data; })()`],
  ["a once listener that has run", `on("a", () => data, { once: true }); fire("a")`],
  [
    "a stopped listener with a live signal",
    `kept.push(new AbortController()); on("a", () => data, kept[0])()`,
  ],
  ["a stopped debounce", `on("a", debounce(1e9, latest(() => data)), { immediate: true })()`],
  ["a watcher whose owner ran again", `kept.push(() => data); observe(adoptKept)`, `fire("a")`],
  ["a cancelled onDispose", `session.onDispose(() => data)()`],
  [
    "a disposed scope",
    `const child = scope("x"); child.marker = data; child.on("a", () => {}); fire("a"); child.dispose()`,
  ],
  [
    "a disposed session",
    `const other = createSession({ data }); other.observe(() => watch("a")); other.dispose()`,
  ],
  [
    "an unreachable session",
    `const other = createSession({ data }).init("x"); other.on("x", () => {}); other.trigger("x")`,
  ],
  ["an unreachable object flag, still watched", `init(data); on(data, Date); fire(data)`],
  ["derived values that were only read", `${CHAIN} outer()`, `fire("a")`],
  ["derived values whose observer stopped", `${CHAIN} observe(outer)()`, `fire("a")`],
  [
    "stale derived values whose observer stopped",
    `${CHAIN} const stop = observe(outer); trigger("a"); stop()`,
  ],
  ...Object.entries({
    "was observed in it": "child.observe(outer); child.dispose()",
    "was only read": "outer(); child.dispose()",
    "is read afterwards": "child.dispose(); outer()",
    "was observed from outside": "const stop = observe(outer); child.dispose(); stop()",
  }).flatMap(([how, steps]) =>
    ["scope()", "createSession()"].map((make) => [
      `a disposed ${make} whose derived value ${how}`,
      `const child = Object.assign(${make}, { data });
       const inner = child.derive(() => watch("a")), outer = child.derive(() => inner()); ${steps}`,
    ]),
  ),
  [
    "a store, with its session",
    `kept.push(defineStore("x", (own) => (own.init("x").on("x", Date), own.data))); kept[0](createSession({ data }))`,
  ],
  [
    "a store that a hot reload replaced",
    `defineStore("x", (own) => (own.on("a", () => data), data))(session); defineStore("x", Date)(session)`,
  ],
  [
    "a stopped throttle",
    `const stop = on("a", throttle(1e9, () => data)); fire("a"); fire("a"); stop()`,
  ],
  ["the source of a snapshot that is kept", `kept.push(snapshot({ rows: [new Set([data])] }))`],
  ["a row removed since the last snapshot", `kept.push([data]); snapshot(kept); kept[0].pop()`],
  [
    "a derived value that fired its own flag",
    `derive(() => (watch("a"), trigger("a"), data))()`,
    `fire("a")`,
  ],
])("collected: %s", (_, setUp, then) => {
  expect(isCollected(setUp, then)).toBe(true);
});

test.each([`on("a", () => data)`, `${CHAIN} observe(outer); fire("a")`])(
  "kept alive: %s",
  (setUp) => {
    expect(isCollected(setUp)).toBe(false);
  },
);

test.each([
  [
    "mounts and unmounts",
    `const child = scope().init("own", {});
     const count = child.derive(() => child.watch(["own", "a"]));
     child.on("a", () => {});
     child.observe(() => { count(); child.on("b", () => {}); });
     fire("a");
     child.dispose();`,
  ],
  [
    "scopes whose root flag never fires",
    `const child = scope(); child.observe(child.derive(() => watch("b"))); child.derive(() => watch("b"))(); child.dispose();`,
  ],
  ["triggers", `fire("a")`],
  ["derived values that are read, fired and dropped", `derive(() => watch("a"))(); fire("a");`],
  ["derived values that are never read", `derive(Date);`],
  ["derived values whose flag is gone", `derive(() => createSession().init("x").watch("x"))();`],
])("the heap stays flat over 200,000 %s", (_, step) => {
  const growth = inNode(`
    const count = derive(() => watch("b"));
    on("a", () => trigger("b"));
    observe(count);
    async function heapAfter(steps) {
      for (let index = 0; index < steps; index++) { ${step} }
      await collect();
      return process.memoryUsage().heapUsed;
    }
    const before = await heapAfter(20_000);
    console.log((await heapAfter(200_000)) - before);`);
  // A leak of one pointer a step would be 1.6 MB.
  expect(growth).toBeLessThan(400_000);
});

test("a listener, with its stop, takes at most 250 B", () => {
  const bytes = inNode(`
    const stops = Array.from({ length: 200_000 }, () => null);
    await collect();
    const before = process.memoryUsage().heapUsed;
    stops.forEach((_, index) => (stops[index] = on("a", Date)));
    await collect();
    console.log((process.memoryUsage().heapUsed - before) / stops.length);`);
  expect(bytes).toBeLessThanOrEqual(250);
});

test("a session does not keep the derived values of rows that are gone", () => {
  const growth = inNode(`
    async function heapAfter(rounds) {
      while (rounds--) {
        for (let index = 0; index < 2000; index++) { const row = {}; init(row); derive(() => watch(row))(); }
        await collect();
      }
      return process.memoryUsage().heapUsed;
    }
    const before = await heapAfter(5);
    console.log((await heapAfter(50)) - before);`);
  // To keep even a weak reference to each would take 4 MB.
  expect(growth).toBeLessThan(600_000);
});

test.each([
  ["scope()", 1200],
  ["createSession()", 2000],
])("%s takes at most %i B", (make, limit) => {
  const bytes = inNode(`
    const all = Array.from({ length: 50_000 }, () => null);
    await collect();
    const before = process.memoryUsage().heapUsed;
    all.forEach((_, index) => (all[index] = ${make}));
    await collect();
    console.log((process.memoryUsage().heapUsed - before) / all.length);`);
  expect(bytes).toBeLessThanOrEqual(limit);
});

test("all sessions and scopes have one hidden class", () => {
  const output = runInNode(
    `import { createSession } from "gargoyle-flags";
    const [first, second] = [createSession(), createSession({ id: "x" }).init("a")];
    console.log([second, first.scope(), second.scope().scope()].every((each) => %HaveSameMap(first, each)));`,
    "--allow-natives-syntax",
  );
  expect(output).toBe("true");
});

test.each([
  ["observed", `observe(derive(() => watch("b")))();`],
  ["only read", `derive(() => watch("b"))();`],
  [
    "observed in a chain that shares one closure",
    `const inner = derive(() => watch("b")), outer = derive(() => inner()); observe(() => void outer())();`,
  ],
  [
    "dropped before their observer stopped",
    `kept.push(observe(() => void derive(() => watch("b"))()));`,
  ],
])("100,000 derived values that were %s let go of a flag that never fires", (_, step) => {
  const growth = inNode(`
    async function heapAfter(rounds) {
      while (rounds--) {
        for (let index = 0; index < 10_000; index++) { ${step} }
        await collect();
        kept.splice(0).forEach((stop) => stop());
      }
      await collect();
      return process.memoryUsage().heapUsed;
    }
    const before = await heapAfter(2);
    console.log((await heapAfter(10)) - before);`);
  // To keep them would take over 30 MB.
  expect(growth).toBeLessThan(1_000_000);
});

test("an observer goes on following a derived value whose getter has been collected", () => {
  const seen = inNode(`
    observe(() => void kept.push(derive(() => derive(() => watch("a"))())()));
    await collect();
    fire("a");
    console.log(JSON.stringify(kept));`);
  expect(seen).toEqual([0, 1]);
});

test("200 server renders keep no result of a long-lived session's derived values", () => {
  const kept = inNode(`
    const { createElement } = await import("react");
    const { renderToString } = await import("react-dom/server");
    const { useWatch } = await import("gargoyle-flags/react");
    const results = Array.from({ length: 200 }, () => {
      const result = { text: "a" };
      const inner = derive(() => (watch("a"), result)), outer = derive(() => inner());
      renderToString(createElement(() => useWatch(() => outer().text, session)));
      return new WeakRef(result);
    });
    renderToString(createElement("i"));
    await collect();
    console.log(results.filter((each) => each.deref()).length);`);
  expect(kept).toBe(0);
});

test.each([
  ["was read", `own.derive(compute)(); own.dispose();`],
  ["was never read", `own.derive(compute); own.dispose();`],
  ["was observed", `own.observe(own.derive(compute)); own.dispose();`],
  ["is read after the end", `const read = own.derive(compute); own.dispose(); read();`],
  ["is made after the end", `own.dispose(); own.derive(compute)();`],
  [
    "is in a chain",
    `const inner = own.derive(compute); own.derive(() => inner())(); own.dispose();`,
  ],
  ["is in a store", `defineStore("x", ({ derive }) => derive(compute))(own)(); own.dispose();`],
  ["reads its data", `own.data.rows = rows; own.derive(compute)(); own.dispose();`],
  ["is of a scope", `const child = scope(); child.derive(compute)(); child.dispose();`],
  [
    "was observed from outside",
    `const stop = observe(own.derive(compute)); own.dispose(); stop();`,
  ],
])(
  "before the event loop turns, a disposed session keeps nothing of a value that %s",
  (_, step) => {
    const growth = inNode(`
    const before = (gc(), process.memoryUsage().heapUsed);
    for (let index = 0; index < 100; index++) {
      const own = createSession();
      const rows = Array(100_000).fill(0.5);
      const compute = () => (watch("a"), rows.slice());
      ${step}
    }
    console.log((gc(), process.memoryUsage().heapUsed) - before);`);
    // Each function and each result holds 0.8 MB.
    expect(growth).toBeLessThan(8_000_000);
  },
);

// Vite's minifier moves a function with one caller into that caller, as terser and swc do. esbuild does not.
test("a minified app keeps no derived value whose getter is gone", async () => {
  const { output } = await build({
    configFile: false,
    logLevel: "silent",
    build: { write: false, rolldownOptions: { input: "tests/fixtures/dropped-getters.js" } },
    resolve: { alias: { "gargoyle-flags": resolve("dist/index.js") } },
  });
  expect(runInNode(output[0].code, "--expose-gc")).toBe("0");
});

test("listeners with the same options have one hidden class for them", () => {
  const output = runInNode(
    `import { createSession } from "gargoyle-flags";
    const session = createSession().init("a");
    const options = Array.from({ length: 100 }, () => {
      session.on("a", Date, { name: "date" });
      return session.${shortNames._last}.${shortNames._options};
    });
    console.log(options.every((each) => %HaveSameMap(options[0], each)));`,
    "--allow-natives-syntax",
  );
  expect(output).toBe("true");
});
