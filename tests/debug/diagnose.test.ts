// What needs no view. The rest is in tests/adapters.
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { createSession, defineStore, getSession, init, trigger } from "gargoyle-flags";
import { diagnose } from "gargoyle-flags/debug";
import { mountDevtools } from "gargoyle-flags/devtools";
import { collectErrors, nextTask, runInNode, setUp, thrower, thrownBy } from "../helpers";

afterEach(() => {
  getSession().dispose();
  vi.useRealTimers();
  vi.restoreAllMocks();
});

function start(session, options?) {
  const write = vi.fn();
  const diagnosis = diagnose(session, { write, ...options });
  onTestFinished(diagnosis.stop);
  return { ...diagnosis, write };
}

test("NO_DEPENDENCIES: an observer that watches only after an await, in a store too", async () => {
  const { session, observe, watch, on, onDispose } = setUp();
  const { check } = start(session);
  observe(() => watch("a"));
  observe(() => {})();
  on([], () => {});
  onDispose(() => {});
  check();
  const load = async () => watch(await "a");
  defineStore("x", (own) => own.observe(load))(session);
  await nextTask();
  expect(thrownBy(check)).toMatchObject({
    code: "NO_DEPENDENCIES",
    watcher: "load",
    message: expect.stringContaining("before any await"),
  });
});

test.each(["before", "after"])(
  "WRONG_SESSION, with a default that is made %s the start",
  (when) => {
    getSession().dispose();
    if (when === "before") init("a", "b", "c").trigger("a");
    else globalThis[Symbol.for("gargoyle-flags")]._defaultSession = undefined;
    const { session, scope, on } = setUp();
    const { check, problems } = start(session);
    scope().on("a", () => {});
    on("b", () => {});
    init("a", "b", "c").on("b", () => {});
    trigger("b", "c");
    if (when === "before") check();
    trigger("a");
    thrownBy(check);
    expect(problems).toMatchObject([{ code: "WRONG_SESSION", flag: "a" }]);
  },
);

test.each([false, true])(
  "LOOP across an await is written while it runs (sync: %s)",
  async (sync) => {
    const { session, on, trigger, watch } = setUp();
    const counts = [];
    const { problems } = start(session, { write: () => counts.push(watch("a")) });
    on("a", async () => (await watch("a")) < 2500 && trigger("a"), { sync, name: "reload" });
    trigger("a");
    await nextTask();
    expect(problems).toMatchObject([{ code: "LOOP", flag: "a", watcher: "reload" }]);
    expect(counts).toHaveLength(1);
    expect(counts[0]).toBeLessThan(2100);
  },
);

test("many deliveries are no loop, in one flush or with turns of the event loop between", async () => {
  const { session, on, trigger, fire } = setUp();
  const { problems } = start(session);
  on("a", () => {}, { sync: true });
  for (let index = 0; index < 5000; index++) trigger("a");
  for (let turn = 0; turn < 5; turn++) {
    for (let index = 0; index < 900; index++) fire("a");
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
  expect(problems).toEqual([]);
});

test("by default a diagnosis warns once, on one line, each second", () => {
  vi.useFakeTimers();
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const session = createSession();
  diagnose(session);
  session.observe(() => {}, { name: "two\nlines" });
  vi.advanceTimersByTime(999);
  expect(warn).not.toHaveBeenCalled();
  vi.advanceTimersByTime(5000);
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(/^gargoyle-flags NO_DEPENDENCIES: .*two\\nlines.*$/)],
  ]);
  session.dispose();
});

test("a write that throws is reported, and loses no problem", () => {
  const { session, observe } = setUp();
  const errors = collectErrors(session);
  const { check } = start(session, { write: thrower("full") });
  observe(() => {});
  expect([thrownBy(check).code, errors]).toEqual(["NO_DEPENDENCIES", ["full"]]);
});

test.each(["stop", "dispose"])("%s leaves nothing of a diagnosis", (ending) => {
  vi.useFakeTimers();
  const { session, observe, on, fire } = setUp();
  const scope = session.scope();
  const fallback = getSession();
  const { stop, check } = diagnose(scope);
  on("a", () => {});
  fire("a");
  observe(() => {});
  (ending === "stop" ? stop : scope.dispose)();
  check();
  expect([session.events.all.get("*"), fallback.events.all.get("*"), vi.getTimerCount()]).toEqual([
    [],
    [],
    0,
  ]);
  expect(globalThis[Symbol.for("gargoyle-flags")]._onShow).toBeUndefined();
});

test("a diagnosis keeps no process alive, and no view that has gone", () => {
  const output = runInNode(
    `import { init } from "gargoyle-flags";
    import { diagnose } from "gargoyle-flags/debug";
    import { watchStore } from "gargoyle-flags/svelte";
    diagnose(init("rows"), { every: 1e9 });
    const references = Array.from({ length: 5000 }, () => {
      const rows = [{}];
      watchStore("rows", () => rows).subscribe(() => {})();
      return new WeakRef(rows[0]);
    });
    await new Promise(setImmediate);
    gc();
    console.log(references.filter((each) => each.deref()).length);`,
    "--expose-gc",
  );
  expect(Number(output)).toBeLessThan(110);
});

test("on a server, the panel does nothing", () => {
  vi.useFakeTimers();
  const session = createSession();
  mountDevtools(session);
  expect([session.events.all.size, vi.getTimerCount()]).toEqual([0, 0]);
});
