// Each case runs on the built package, in a Node process with `gc`, and fails without it.
import { expect, test } from "vitest";
import { runInNode } from "../helpers";

const inNode = (body) =>
  JSON.parse(
    runInNode(
      `import { createSession, debounce, latest } from "gargoyle-flags";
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
  ["triggers", `fire("a")`],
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
