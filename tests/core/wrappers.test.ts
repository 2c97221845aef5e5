import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { debounce, getSession, latest } from "gargoyle-flags";
import { collectErrors, setUp, thrower } from "../helpers";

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

describe("rule 15: debounce", () => {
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

describe("rule 15: latest", () => {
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
