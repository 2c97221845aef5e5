import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { debounce, getSession, latest, perFrame, throttle } from "gargoyle-flags";
import { collectErrors, runInNode, setUp, thrower, thrownBy } from "../helpers";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A load that takes 100 ms, and rejects when aborted, as `fetch` does. */
const slowLoad = (log) => (signal) =>
  new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(log.push("loaded")), 100);
    signal.addEventListener("abort", () => {
      clearTimeout(timer);
      reject(signal.reason);
    });
    log.push("started");
  });

describe("debounce", () => {
  test("runs once triggers have paused, with no arguments", () => {
    const { on, fire } = setUp();
    const listener = vi.fn();
    on("a", debounce(300, listener));
    fire("a");
    vi.advanceTimersByTime(299);
    fire("a");
    vi.advanceTimersByTime(299);
    expect(listener).not.toHaveBeenCalled();
    vi.advanceTimersByTime(1);
    expect(listener.mock.calls).toEqual([[]]);
  });

  test("a stop cancels its own watcher's run only, and once does not", () => {
    const { on, fire } = setUp();
    const listener = vi.fn();
    const shared = debounce(10, listener);
    const stop = on("a", shared);
    on("a", shared, { once: true });
    fire("a");
    stop();
    expect(vi.getTimerCount()).toBe(1);
    vi.runAllTimers();
    expect(listener).toHaveBeenCalledOnce();
  });

  test("the listener keeps its scope, its name and its errors", async () => {
    const { session, fire } = setUp();
    const child = session.scope("child");
    const events = [];
    session.events.on("error", (event) => events.push(event));
    child.on(
      "a",
      debounce(10, function search() {
        throw getSession().path;
      }),
    );
    fire("a");
    await vi.runAllTimersAsync();
    expect(events).toEqual([{ error: "child", watcher: "search", flag: "a", scope: "child" }]);
  });

  test.each([false, true])("its clean-up runs once (it stops itself: %s)", (stopsItself) => {
    const { on, fire } = setUp();
    const cleanUp = vi.fn();
    const stop = on(
      "a",
      debounce(10, () => (stopsItself && stop(), cleanUp)),
    );
    fire("a");
    vi.runAllTimers();
    stop();
    expect(cleanUp).toHaveBeenCalledOnce();
  });

  test("called outside any watcher, it still runs", () => {
    const listener = vi.fn();
    debounce(10, listener)();
    vi.runAllTimers();
    expect(listener).toHaveBeenCalledOnce();
  });
});

describe("latest", () => {
  test("a new trigger or a stop aborts the run in flight, and that is no error", async () => {
    const { session, on, fire, log } = setUp();
    const errors = collectErrors(session);
    const stop = on("a", latest(slowLoad(log)));
    fire("a");
    fire("a");
    await vi.runAllTimersAsync();
    fire("a");
    stop();
    await vi.runAllTimersAsync();
    expect(log).toEqual(["started", "started", "loaded", "started"]);
    expect(errors).toEqual([]);
  });

  test("other failures are reported, after an abort too", async () => {
    const { session, on, fire } = setUp();
    const errors = collectErrors(session);
    const foreignAbort = new DOMException("timed out", "AbortError");
    on("a", latest(thrower(foreignAbort)));
    const stop = on(
      "a",
      latest(() => new Promise((_, reject) => setTimeout(reject, 10))),
    );
    fire("a");
    stop();
    await vi.runAllTimersAsync();
    expect(errors).toEqual([foreignAbort, undefined]);
  });

  test("inside debounce, a trigger aborts at once and restarts after the pause", async () => {
    const { session, on, fire, log } = setUp();
    const errors = collectErrors(session);
    on("a", debounce(300, latest(slowLoad(log))));
    fire("a");
    await vi.advanceTimersByTimeAsync(350);
    fire("a");
    await vi.advanceTimersByTimeAsync(299);
    expect(log).toEqual(["started"]);
    await vi.runAllTimersAsync();
    expect(log).toEqual(["started", "started", "loaded"]);
    expect(errors).toEqual([]);
  });
});

describe("throttle", () => {
  test("runs at the first trigger, then once in each period, and after the last trigger", () => {
    const { on, fire, log } = setUp();
    const start = Date.now();
    on(
      "a",
      throttle(100, () => log.push(Date.now() - start)),
    );
    for (let step = 0; step < 8; step++) {
      fire("a");
      vi.advanceTimersByTime(30);
    }
    vi.advanceTimersByTime(760);
    fire("a");
    vi.runAllTimers();
    expect(log).toEqual([0, 100, 200, 300, 1000]);
  });

  test("each watcher has its own pace, and a stop cancels only its own", () => {
    const { on, fire } = setUp();
    const listener = vi.fn();
    const shared = throttle(100, listener);
    const stops = [on("a", shared), on("a", shared)];
    fire("a");
    fire("a");
    stops[0]();
    vi.advanceTimersByTime(100);
    stops[1]();
    expect([listener.mock.calls, vi.getTimerCount()]).toEqual([[[], [], []], 0]);
  });

  test("a wrapper made anew for each run keeps the pace", () => {
    const { on, fire, log, note } = setUp();
    on("a", () => throttle(100, note("ran"))());
    for (let step = 0; step < 3; step++) fire("a");
    vi.runAllTimers();
    expect(log).toEqual(["ran", "ran"]);
  });

  test("around latest, only the next run or a stop aborts", async () => {
    const { session, on, fire } = setUp();
    const errors = collectErrors(session);
    const signals = [];
    const load = latest((signal) => (signals.push(signal), slowLoad([])(signal)));
    const stop = on("a", throttle(50, load));
    const aborted = () => signals.map((signal) => signal.aborted);
    fire("a");
    fire("a");
    expect(aborted()).toEqual([false]);
    await vi.advanceTimersByTimeAsync(50);
    expect(aborted()).toEqual([true, false]);
    stop();
    await vi.runAllTimersAsync();
    expect([aborted(), errors]).toEqual([[true, true], []]);
  });

  test("a throw, in a run or in its clean-up, is reported and harms no later run", async () => {
    const { session, on, fire } = setUp();
    const errors = collectErrors(session);
    const listener = vi
      .fn()
      .mockImplementationOnce(thrower("run"))
      .mockReturnValueOnce(thrower("clean-up"));
    on("a", throttle(10, listener));
    for (let step = 0; step < 3; step++) {
      fire("a");
      await vi.advanceTimersByTimeAsync(10);
    }
    expect([errors, listener.mock.calls.length]).toEqual([["run", "clean-up"], 3]);
  });

  test("its clean-up runs once when it stops itself", () => {
    const { on, fire } = setUp();
    const cleanUp = vi.fn();
    const stop = on(
      "a",
      throttle(10, () => (stop(), cleanUp)),
    );
    fire("a");
    expect([cleanUp.mock.calls.length, vi.getTimerCount()]).toEqual([1, 0]);
  });

  test("it goes on after its timer was dropped, and outside any watcher", () => {
    const listener = vi.fn();
    const throttled = throttle(10, listener);
    throttled();
    vi.clearAllTimers();
    throttled();
    vi.runAllTimers();
    expect(listener).toHaveBeenCalledTimes(2);
  });

  test("bad arguments get INVALID_ARGUMENT", () => {
    for (const args of [[-1, Date], ["5", Date], [5]]) {
      expect(thrownBy(() => throttle(...args)).code).toBe("INVALID_ARGUMENT");
    }
  });
});

test("debounce with once, with immediate, and given to observe, does what the manual says", () => {
  const { on, observe, watch, fire, log, note } = setUp();
  on("a", debounce(10, note("once")), { once: true });
  on("b", debounce(10, note("immediate")), { immediate: true });
  observe(debounce(10, () => log.push(`observe ${watch("a")}`)));
  fire("a");
  vi.advanceTimersByTime(9);
  fire("a");
  expect(log).toEqual([]);
  vi.advanceTimersByTime(1);
  expect(log).toEqual(["immediate", "observe 2", "once"]);
  fire("a");
  vi.advanceTimersByTime(10);
  expect([log.slice(3), vi.getTimerCount()]).toEqual([["observe 3"], 0]);
});

describe("nested wrappers", () => {
  const WRAPPERS = {
    debounce: (listener) => debounce(3, listener),
    fast: (listener) => throttle(20, listener),
    slow: (listener) => throttle(80, listener),
    latest,
  };
  const names = Object.keys(WRAPPERS);
  const pairs = names.flatMap((outer) => names.map((inner) => [outer, inner]));
  const nestings = [...pairs, ...pairs.flatMap((pair) => names.map((name) => [name, ...pair]))];
  const nest = (nesting, listener) =>
    nesting.reduceRight((inner, name) => WRAPPERS[name](inner), listener);
  // Two debounces in a row wait longer than the gap between triggers.
  const gapOf = (nesting) => (nesting.filter((name) => name === "debounce").length > 1 ? 10 : 5);

  async function fireForHalfASecond(fire, gap) {
    for (let time = 0; time < 500; time += gap) {
      fire("a");
      await vi.advanceTimersByTimeAsync(gap);
    }
  }

  test.each(nestings.map((nesting) => [nesting]))(
    "%s runs at its slowest pace, and after the last trigger",
    async (nesting) => {
      const { on, fire, watch } = setUp();
      const runs = [];
      on(
        "a",
        nest(nesting, () => void runs.push({ time: Date.now(), count: watch("a") })),
      );
      const gap = gapOf(nesting);
      await fireForHalfASecond(fire, gap);
      const pace = Math.max(...nesting.map((name) => ({ fast: 20, slow: 80 })[name] ?? gap));
      expect(runs.length).toBeGreaterThanOrEqual(Math.floor(500 / pace) - 1);
      expect(runs.length).toBeLessThanOrEqual(Math.ceil(500 / pace) + 1);
      fire("a");
      await vi.runAllTimersAsync();
      expect(runs.at(-1).count).toBe(watch("a"));
    },
  );

  test.each(nestings.map((nesting) => [nesting]))("a stop ends all of %s", async (nesting) => {
    const { on, fire } = setUp();
    const signals = [];
    const stop = on(
      "a",
      nest(
        nesting,
        latest((signal) => void signals.push(signal)),
      ),
    );
    await fireForHalfASecond(fire, gapOf(nesting));
    fire("a");
    stop();
    expect([new Set(signals.map(({ aborted }) => aborted)), vi.getTimerCount()]).toEqual([
      new Set([true]),
      0,
    ]);
  });
});

test("a throttle keeps a process alive only for a run that is due", () => {
  const output = runInNode(`
    import { flush, init, on, throttle, trigger } from "gargoyle-flags";
    init("a", "b");
    on("a", throttle(60_000, () => console.log("a")));
    on("b", throttle(100, () => console.log("b")));
    trigger("a", "b");
    flush();
    trigger("b");`);
  expect(output).toBe("a\nb\nb");
});

test("a sync throttle that fires its own flag keeps its pace", () => {
  const { on, trigger } = setUp();
  const listener = vi.fn(() => trigger("a"));
  on("a", throttle(100, listener), { sync: true });
  trigger("a");
  vi.advanceTimersByTime(350);
  expect(listener).toHaveBeenCalledTimes(4);
});

describe.each([
  ["debounce", (listener) => debounce(10, listener)],
  ["throttle", (listener) => throttle(10, listener)],
  ["debounce and latest", (listener) => debounce(10, latest(listener))],
  ["throttle and debounce", (listener) => throttle(10, debounce(10, listener))],
])("a run that is delayed by %s, and ends its own scope", (_, wrap) => {
  test.each([
    ["throws", thrower],
    ["rejects", (error) => () => Promise.reject(error)],
  ])("its error reaches the handlers if it then %s", async (_, failWith) => {
    const { session, scope, fire } = setUp();
    const errors = collectErrors(session);
    const dialog = scope();
    function save() {
      if (dialog.watch("a") < 2) return;
      dialog.dispose();
      return failWith("boom")();
    }
    dialog.on("a", wrap(save));
    fire("a");
    fire("a");
    await vi.advanceTimersByTimeAsync(50);
    expect(errors).toEqual(["boom"]);
  });
});

test.each([
  ["debounce", debounce(1, Date)],
  ["throttle", throttle(1, Date)],
  ["perFrame", perFrame(Date)],
  ["latest", latest(Date)],
])("derive refuses the result of %s, with the remedy", (_, wrapper) => {
  expect(thrownBy(() => setUp().derive(wrapper))).toMatchObject({
    code: "INVALID_ARGUMENT",
    message: expect.stringContaining("Pace a second flag"),
  });
});

test("derive takes a function that has short fields of its own, as a minified memo has", () => {
  const letters = [..."abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ$_"];
  const memo = Object.assign(() => "read", Object.fromEntries(letters.map((key) => [key, 1])));
  expect(setUp().derive(memo)()).toBe("read");
});

test("a throw in a wrapped observer's first run is reported, and does not stop it", async () => {
  const { session, observe, watch, fire, log } = setUp();
  const errors = collectErrors(session);
  observe(latest(() => (watch("a") === 0 ? thrower("boom")() : void log.push("ran"))));
  await vi.advanceTimersByTimeAsync(0);
  fire("a");
  expect([errors, log]).toEqual([["boom"], ["ran"]]);
});
