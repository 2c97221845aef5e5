// The diagnosis with no session. Each framework's part is in tests/adapters.
import { DateTime } from "luxon";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { createSession, defineStore, getSession, init, observe } from "gargoyle-flags";
import { diagnose } from "gargoyle-flags/debug";
import { SnapshotController, WatchController } from "../../src/adapters/lit";
import { runInNode, thrownBy } from "../helpers";

afterEach(() => {
  getSession().dispose();
  vi.useRealTimers();
});

function start(options?) {
  const write = vi.fn();
  const diagnosis = diagnose({ write, ...options });
  onTestFinished(diagnosis.stop);
  return { ...diagnosis, write, codes: () => diagnosis.problems.map(({ code }) => code) };
}

function startTimer(options?) {
  vi.useFakeTimers();
  return start(options);
}

describe.each([WatchController, SnapshotController])("$name", (Controller) => {
  /** The least that counts as a mounted view. It updates when it is asked to. */
  function mount(...args) {
    const view = new Controller(
      { addController() {}, requestUpdate: () => view.hostUpdate() },
      ...args,
    );
    view.hostConnected();
    onTestFinished(() => view.hostDisconnected());
    return view;
  }

  function setUp() {
    const session = createSession().init("rows", "other");
    const rows = [{ n: 1 }];
    const total = session.derive(() => (session.watch("rows"), rows.length));
    return { ...session, session, rows, total };
  }

  test.each(["function-first", "listed"])(
    "a push behind a chain of derived values, in a %s view",
    async (form) => {
      const { session, rows, total, derive, trigger } = setUp();
      const text = derive(() => `${total()} rows`);
      const view = form === "listed" ? mount("rows", text, session) : mount(text, session);
      const { check, problems } = start();
      check();
      rows.push({ n: 2 });
      expect(thrownBy(check).problems).toMatchObject([
        { code: "MISSED_TRIGGER", flag: "rows", watcher: Controller.name, before: "1", after: "2" },
      ]);
      expect(problems[0].message).toMatch(/rows\.length.* behind the view/);
      expect([total(), view.value, session.watch("rows")]).toEqual([1, "1 rows", 0]);
      trigger("rows");
      await null;
      check();
      expect(problems).toEqual([]);
    },
  );

  test("a diagnosis may start after the mistake, and its message names no variable that does not exist", () => {
    const { session, rows } = setUp();
    mount("rows", () => rows, session);
    rows.push({ n: 2 });
    expect(thrownBy(start().check)).toMatchObject({
      path: "rows[1]",
      message: `The view ${Controller.name} is stale: its value at [1] changed from nothing to { n: 2 }, but "rows" did not fire. Trigger it after the change. Its read is () => rows`,
    });
  });

  test("a store that a handler made on the default session, and a view of a disposed session", () => {
    const { session, rows } = setUp();
    const history = defineStore("history", () => []);
    const { check, codes, problems } = start();
    mount("rows", () => history(session), session);
    check();
    history().push("lost");
    expect(thrownBy(check).message).toContain('"history" was made on the default session');
    const scope = session.scope();
    const view = mount("rows", () => rows, scope);
    scope.dispose();
    thrownBy(check);
    expect([codes(), problems[1].message]).toEqual([
      ["WRONG_SESSION", "WRONG_SESSION"],
      expect.stringContaining("disposed"),
    ]);
    view.hostDisconnected();
    thrownBy(check);
    expect(problems).toHaveLength(1);
  });

  test("a view whose session was disposed before the start", () => {
    const { session, rows } = setUp();
    mount("rows", () => rows, session);
    session.dispose();
    const { codes } = startTimer();
    vi.advanceTimersByTime(2000);
    expect(codes()).toEqual(["WRONG_SESSION"]);
  });

  test.each(["before", "after"])(
    "a diagnosis is silent on a row that fired its own flag %s the start",
    async (when) => {
      const { session, rows, init, trigger } = setUp();
      const [row, other] = [rows[0], { n: 1 }];
      rows.push(other);
      init(rows).trigger(other);
      mount("rows", () => rows, session);
      mount(row, () => row.n, session);
      const early = when === "after" && start();
      row.n++;
      trigger(row);
      await null;
      const { check } = early || start();
      check();
      other.n++;
      expect(thrownBy(check).path).toBe("rows[1].n");
    },
  );

  test("a view that watches nothing for now is reported once its data changes, or if it is async", () => {
    const { session, total } = setUp();
    let isOpen = false;
    const load = vi.fn(async () => 1);
    mount(() => (isOpen ? [total()] : []), session);
    const { check, codes } = start();
    check();
    isOpen = true;
    mount(load, session);
    thrownBy(check);
    expect([codes(), load.mock.calls.length]).toEqual([["NO_DEPENDENCIES", "NO_DEPENDENCIES"], 1]);
  });

  test("a Luxon date may fill its caches, but not change", () => {
    const { session } = setUp();
    const task = { due: DateTime.utc(2026, 1, 1) };
    const { check } = start();
    const view = mount("rows", () => task, session);
    expect([
      view.value.due.weekday,
      task.due.weekNumber,
      task.due.toFormat("cccc").length > 0,
    ]).toEqual([4, 1, true]);
    check();
    task.due = task.due.plus({ days: 1 });
    expect(thrownBy(check).path).toMatch(/^due\./);
  });

  test.each([
    [8, []],
    [40, ["MISSED_TRIGGER"]],
  ])("the timer waits for an import of %i seconds, or for 30 checks", (seconds, expected) => {
    const { session, rows, derive, watch } = setUp();
    const { write } = startTimer();
    mount("rows", () => rows, session);
    mount(
      derive(() => (watch("rows"), rows.length > 1)),
      session,
    );
    for (let step = 0; step < seconds * 2; step++) {
      rows.push({ n: step });
      vi.advanceTimersByTime(500);
    }
    expect([...new Set(write.mock.calls.map(([{ code }]) => code))]).toEqual(expected);
  });

  test("what depends on an ignored flag is neither checked nor computed", () => {
    const { session, rows, total } = setUp();
    const model = session.scope("model").init("run");
    const compute = vi.fn(() => (model.watch("run"), rows.length));
    const result = model.derive(compute);
    mount(result, session);
    mount("run", () => rows, model);
    const checks = ["run", "model-run"].map((name) => start({ ignore: [name] }).check);
    rows.push({});
    for (const check of checks) check();
    expect(compute).toHaveBeenCalledOnce();
    mount(total, session);
    rows.push({});
    expect(thrownBy(checks[0]).problems).toHaveLength(1);
  });

  test("the form that takes a session computes nothing again", () => {
    const { session, derive, watch } = setUp();
    const compute = vi.fn(() => watch("rows"));
    mount(derive(compute), session);
    const { check, stop } = diagnose(session);
    check();
    stop();
    expect(compute).toHaveBeenCalledOnce();
  });
});

describe("behind a plain observer", () => {
  /** Observes a derived value of `compute`, and returns how often that has been called. */
  function observeDerived(compute) {
    const { derive, watch } = init("rows", "other");
    const spy = vi.fn(() => (watch("rows"), compute()));
    const value = derive(spy);
    observe(function draw() {
      try {
        value();
      } catch {
        // It shows the failure.
      }
    });
    return () => spy.mock.calls.length;
  }

  test("a push is found at the second check, and wakes nobody", () => {
    const rows = [];
    observeDerived(() => rows.filter(Boolean));
    const { problems } = startTimer();
    const runs = vi.fn();
    getSession().events.on("run", runs);
    rows.push("a");
    vi.advanceTimersByTime(2000);
    expect(problems).toMatchObject([{ watcher: "draw", path: "rows[0]", after: '"a"' }]);
    expect(runs).not.toHaveBeenCalled();
  });

  test.each([
    ["a promise", async () => 1, 1],
    ["a holder of a promise", () => ({ reply: Promise.resolve() }), 1],
    ["an error", () => JSON.parse("{"), 1],
  ])("%s is never computed again", (_, compute, calls) => {
    const count = observeDerived(compute);
    start().check();
    expect(count()).toBe(calls);
  });

  test.each(
    Object.entries({
      trigger: (session) => session.trigger("other"),
      on: (session, heard) => session.on("other", heard, { immediate: true }),
      scope: (session, heard) => session.scope("child", { replace: true }).onDispose(heard),
      store: (session, heard) => defineStore("x", heard)(session),
    }),
  )(
    "a derived value that calls %s is stopped before it does, and left alone from then on",
    (_, effect) => {
      const heard = vi.fn();
      const count = observeDerived(() => void effect(getSession(), heard));
      const before = [heard.mock.calls.length, getSession().watch("other")];
      const { check } = start();
      check();
      check();
      expect([heard.mock.calls.length, getSession().watch("other"), count()]).toEqual([
        ...before,
        2,
      ]);
    },
  );

  test("a derived value that gives a new result at each call, or tells the time, is no problem", () => {
    vi.useFakeTimers();
    const count = observeDerived(Math.random);
    observeDerived(() => new Date().toISOString());
    const { check } = start();
    vi.advanceTimersByTime(1000);
    const calls = count();
    vi.advanceTimersByTime(60_000);
    check();
    expect(count()).toBe(calls);
  });

  test("a value that only the check reaches is not cached by it", () => {
    const data = { isOpen: false, count: 1 };
    const lazy = init("rows").derive(() => data.count);
    observeDerived(() => data.isOpen && lazy());
    data.isOpen = true;
    expect(thrownBy(start().check).after).toBe("1");
    data.count = 2;
    expect(lazy()).toBe(2);
  });

  test("a slow derived value takes about a twentieth of the time, and holds no fast one up", () => {
    vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "setTimeout", "clearTimeout"] });
    let now = 0;
    vi.spyOn(performance, "now").mockImplementation(() => now);
    onTestFinished(() => vi.restoreAllMocks());
    const slow = observeDerived(() => void (now += 500));
    const fast = observeDerived(() => 1);
    const { check } = start();
    for (let second = 0; second < 100; second++) {
      now += 1000;
      vi.advanceTimersByTime(1000);
    }
    expect([slow(), fast()]).toEqual([11, 101]);
    check();
    expect(slow()).toBe(12);
  });
});

test("a diagnosis keeps no session alive, with a view that was never unmounted or a problem", () => {
  const output = runInNode(
    `import { createSession } from "gargoyle-flags";
    import { diagnose } from "gargoyle-flags/debug";
    import { WatchController } from "gargoyle-flags/lit";
    const diagnosis = diagnose({ write() {} });
    const reference = (() => {
      const session = createSession().init("rows");
      const rows = [];
      const total = session.derive(() => (session.watch("rows"), rows.length));
      new WatchController({ addController() {} }, total, session).hostConnected();
      rows.push(session);
      try { diagnosis.check(); } catch ({ code }) { console.log(code); }
      return new WeakRef(session);
    })();
    for (let pass = 0; pass < 3; pass++) { await new Promise((done) => setTimeout(done, 5)); gc(); }
    diagnosis.check();
    console.log(reference.deref());`,
    "--expose-gc",
  );
  expect(output).toBe("MISSED_TRIGGER\nundefined");
});
