import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import {
  createSession,
  debounce,
  derive,
  getSession,
  init,
  latest,
  on,
  throttle,
  trigger,
  watch,
} from "gargoyle-flags";
import { diagnose } from "gargoyle-flags/debug";
import { record, settled, testSession } from "gargoyle-flags/testing";
import shortNames from "../../short-names.json";
import { collectErrors, nextTask, runInNode, setUp, thrower, thrownBy } from "../helpers";

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
afterEach(() => void vi.useRealTimers());

describe("testSession", () => {
  test("is the default until disposed, with its names but not its counts or watchers", () => {
    const app = init("imported");
    const listener = vi.fn();
    on("imported", listener);
    trigger("imported");
    app.flush();
    const session = testSession({ data: { user: "ada" } });
    trigger("imported");
    expect(getSession()).toBe(session);
    expect([session.watch("imported"), getSession().data.user]).toEqual([1, "ada"]);
    session.flush();
    session.onDispose(getSession);
    session.dispose();
    expect(getSession()).toBe(app);
    expect(listener).toHaveBeenCalledOnce();
    app.dispose();
  });

  test("sessions may end in any order", () => {
    const app = getSession();
    const [first, second, third] = [testSession(), testSession(), testSession()];
    second.dispose();
    expect(getSession()).toBe(third);
    third.dispose();
    expect(getSession()).toBe(first);
    first.dispose();
    expect(getSession()).toBe(app);
  });

  test.concurrent.for([1, 2, 3])("concurrent test %i sees only its own", async (id, { expect }) => {
    using session = testSession().init("shared", `own${id}`);
    const { triggers } = record(session);
    session.on("shared", () => trigger(`own${id}`));
    await sleep(10 - id);
    session.trigger("shared");
    await settled(session);
    expect(triggers).toEqual(["shared", `own${id}`]);
  });
});

describe("a module's derived value follows the default session", () => {
  function loadModule() {
    const app = init("rows");
    const rows = [];
    const total = derive(() => (watch("rows"), rows.length));
    onTestFinished(app.dispose);
    return { app, total, add: () => (rows.push(1), trigger("rows")) };
  }

  test("into each test, and back, whether or not the test read it", () => {
    const { total, add } = loadModule();
    const seen = [total()];
    for (const reads of [true, false]) {
      using session = testSession();
      if (reads) session.observe(() => seen.push(total()));
      add();
      session.flush();
    }
    seen.push(total());
    add();
    expect([...seen, total()]).toEqual([0, 0, 1, 2, 3]);
  });

  test("an observer of the replaced session keeps its own, and the cache still holds", () => {
    const { app, total, add } = loadModule();
    const seen = [];
    app.observe(() => seen.push(total()));
    add();
    const session = testSession();
    app.flush();
    const fresh = derive(() => ({}));
    expect(fresh()).toBe(fresh());
    session.dispose();
    add();
    app.flush();
    expect(seen).toEqual([0, 1, 2]);
  });

  test("one made on another session stays there", () => {
    const other = createSession();
    const where = other.run(() => derive(getSession));
    using session = testSession();
    expect([where() === other, where() === session]).toEqual([true, false]);
  });
});

describe("record", () => {
  test("a trace indents by cause", () => {
    const { session, init, on, trigger, fire } = setUp();
    init("filter", "rows");
    on("filter", () => trigger("rows"), { name: "recompute" });
    for (const name of ["table", "plot"]) on("rows", () => {}, { name });
    const { triggers, runs, trace } = record(session);
    fire("filter");
    expect([triggers, runs]).toEqual([
      ["filter", "rows"],
      ["recompute", "table", "plot"],
    ]);
    expect(trace()).toMatchInlineSnapshot(`
      "trigger filter
        run recompute
          trigger rows
            run table
            run plot"
    `);
  });

  test("a run stands under the first trigger that woke it, even when names repeat", () => {
    const { session, init, on, trigger, fire } = setUp();
    const [first, second] = [{}, {}];
    init(first, second);
    on([second, "a"], () => {}, { name: "early" });
    const { trace } = record(session);
    trigger(first, second, "a");
    on("a", () => {}, { name: "late" });
    fire("a");
    expect(trace().split("\n")).toEqual([
      "trigger Object",
      "trigger Object",
      "  run early",
      "trigger a",
      "trigger a",
      "  run late",
    ]);
  });

  test("sync listeners, runs at creation and clean-ups find their place", () => {
    const { session, on, observe, trigger, fire } = setUp();
    on("b", () => {}, { sync: true });
    on("a", () => {
      trigger("b");
      observe(() => {});
      trigger("c");
      return () => trigger("c");
    });
    const { trace, clear } = record(session);
    fire("a");
    const run =
      "  run anonymous\n    trigger b\n      run anonymous\n    run anonymous\n    trigger c";
    expect(trace()).toBe(`trigger a\n${run}`);
    clear();
    fire("a");
    expect(trace()).toBe(`trigger a\n  trigger c\n${run}`);
  });

  test("names stay on one line, and clear empties the arrays in place", () => {
    const { session, init, fire } = setUp();
    const { triggers, trace, clear } = record(session);
    fire("a");
    clear();
    init("x\n  run y");
    fire("x\n  run y");
    expect([triggers, trace()]).toEqual([["x\n  run y"], "trigger x\\n  run y"]);
  });
});

describe("settled", () => {
  function searchApp() {
    const app = setUp();
    const load = latest(async () => {
      await sleep(10);
      app.trigger("b");
    });
    app.on("a", debounce(10, load));
    app.on("b", async () => void [await sleep(10), app.log.push("shown")]);
    app.trigger("a");
    return app;
  }

  test("waits through debounced and async watchers that started earlier", async () => {
    const { session, flush, log } = searchApp();
    flush();
    await settled(session.scope());
    expect(log).toEqual(["shown"]);
  });

  test("with fake timers, it waits for them and needs none itself", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "setImmediate", "queueMicrotask"] });
    await settled(createSession());
    const { session, log } = searchApp();
    const done = settled(session).then(() => log.push("settled"));
    await vi.advanceTimersByTimeAsync(29);
    expect(log).toEqual([]);
    await vi.advanceTimersByTimeAsync(1);
    await done;
    expect(log).toEqual(["shown", "settled"]);
  });

  test("waits for its own session only, and no longer than it lives", async () => {
    const { session, observe, dispose, log, note } = setUp();
    observe(() => new Promise(() => {}));
    const done = settled(session).then(note("settled"));
    await settled(createSession());
    await nextTask();
    expect(log).toEqual([]);
    dispose();
    await done;
  });

  test("a scope's wait ends with that scope", async () => {
    const scope = setUp().scope();
    scope.observe(() => new Promise(() => {}));
    const done = settled(scope);
    await nextTask();
    scope.dispose();
    await expect(Promise.all([done, settled(scope)])).resolves.toEqual([undefined, undefined]);
  });

  test("waits for a throttle's last run", async () => {
    const { session, on, fire, log, note } = setUp();
    on("a", throttle(10, note("ran")));
    fire("a");
    fire("a");
    await settled(session);
    expect(log).toEqual(["ran", "ran"]);
  });

  test("does not start a lazy thenable a second time", async () => {
    const { session, observe } = setUp();
    const then = vi.fn((resolve) => setTimeout(resolve, 1));
    observe(() => ({ then }));
    await settled(session);
    expect(then).toHaveBeenCalledOnce();
  });

  test.each([
    ["a throw", thrower("boom")],
    ["a rejection", () => sleep(1).then(thrower("boom"))],
    ["a debounced throw", debounce(1, thrower("boom"))],
  ])("rejects with %s, unless a handler takes it", async (_, listener) => {
    const { session, on, observe, trigger } = setUp();
    on("a", listener);
    trigger("a");
    const outcomes = await Promise.allSettled([settled(session), settled(session)]);
    expect(outcomes.map(({ reason }) => reason)).toEqual(["boom", "boom"]);
    const errors = collectErrors(session);
    observe(() => trigger("a"));
    await settled(session);
    expect(errors).toEqual(["boom"]);
  });

  test("rejects at once, with all errors so far, while other work hangs", async () => {
    const { session, on, observe, trigger, events } = setUp();
    observe(() => new Promise(() => {}));
    on("a", thrower("held"), { sync: true });
    on("a", thrower("flushed"));
    observe(() => trigger("a"));
    await expect(settled(session)).rejects.toMatchObject({ errors: ["held", "flushed"] });
    expect(events.all.get("error")).toEqual([]);
  });
});

test("bad arguments get INVALID_ARGUMENT", async () => {
  const before = getSession();
  expect(thrownBy(() => testSession({ loopLimit: 0 })).code).toBe("INVALID_ARGUMENT");
  expect(getSession()).toBe(before);
  await expect(settled()).rejects.toMatchObject({ code: "INVALID_ARGUMENT" });
});

test("the built entry works under node:test, with real and fake timers", () => {
  const output = runInNode(
    `
    import assert from "node:assert/strict";
    import { test } from "node:test";
    import { debounce, init, on, trigger } from "gargoyle-flags";
    import { record, settled, testSession } from "gargoyle-flags/testing";
    init("query", "results");
    for (const fake of [false, true]) test("cascade", async (t) => {
      if (fake) t.mock.timers.enable({ apis: ["setTimeout"] });
      const session = testSession();
      t.after(session.dispose);
      on("query", debounce(fake ? 1e6 : 5, function search() { trigger("results"); }));
      const { trace } = record(session);
      trigger("query");
      session.flush();
      if (fake) t.mock.timers.tick(1e6);
      await settled(session);
      assert.equal(trace(), "trigger query\\n  run search\\n    trigger results");
    });`,
    "--no-warnings",
    "--test-reporter=tap",
  );
  expect(output).toContain("# pass 2");
});

describe("the computations that record lists", () => {
  function setUpTable() {
    const app = setUp();
    const sorted = app.derive(function sort() {
      return app.watch("a");
    });
    const page = app.scope().derive(function cutPage() {
      return [sorted(), app.watch("b")];
    });
    app.observe(() => void page());
    return app;
  }

  test("they are named in the order in which they began, so scrolling is seen not to sort", () => {
    const { session, derive, fire } = setUpTable();
    const { computed, clear, stop, trace } = record(session);
    fire("b");
    expect([computed, trace()]).toEqual([["cutPage"], "trigger b\n  run anonymous"]);
    clear();
    fire("a");
    derive(() => 1)();
    stop();
    stop();
    fire("a");
    expect(computed).toEqual(["cutPage", "sort", "anonymous"]);
  });

  test("each recording has those of its own session, until it or its scope ends", () => {
    const [one, two] = [setUpTable(), setUpTable()];
    const scope = one.scope();
    const recordings = [one.session, scope, two.session].map(record);
    one.fire("b");
    scope.dispose();
    one.fire("b");
    two.fire("b");
    expect(recordings.map(({ computed }) => computed.length)).toEqual([2, 1, 1]);
  });

  test("the diagnosis's calls are not among them", () => {
    const session = testSession().init("a");
    const diagnosis = diagnose();
    onTestFinished(() => void [diagnosis.stop(), session.dispose()]);
    const compute = vi.fn(() => watch("a"));
    session.observe(derive(compute));
    const { computed } = record(session);
    diagnosis.check();
    expect(compute.mock.calls.length).toBeGreaterThan(1);
    expect(computed).toEqual([]);
  });

  test("all recordings share one handler, which keeps no session alive and goes with the last", () => {
    const output = runInNode(
      `import { createSession } from "gargoyle-flags";
      import { record } from "gargoyle-flags/testing";
      const countHandlers = () => globalThis[Symbol.for("gargoyle-flags")].${shortNames._enterHandlers}.length;
      record(createSession()).stop();
      const afterStop = countHandlers();
      const sessions = Array.from({ length: 20 }, () => {
        const session = createSession();
        record(session);
        session.derive(Date)();
        return new WeakRef(session);
      });
      await new Promise(setImmediate);
      gc();
      console.log([afterStop, countHandlers(), sessions.filter((each) => each.deref()).length].join());`,
      "--expose-gc",
    );
    expect(output).toBe("0,1,0");
  });
});
