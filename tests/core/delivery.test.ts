import { getEventListeners } from "node:events";
import { describe, expect, test, vi } from "vitest";
import { createSession, untrack } from "gargoyle-flags";
import { runInNode, setUp } from "../helpers";

describe("when watchers run, and in what order", () => {
  test("watchers run in a microtask, with no arguments, tick after tick", async () => {
    const { watch, trigger } = setUp();
    const listener = vi.fn();
    watch("a", listener);
    trigger("a");
    expect(listener).not.toHaveBeenCalled();
    await Promise.resolve();
    trigger("a");
    await Promise.resolve();
    expect(listener.mock.calls).toEqual([[], []]);
  });

  test("a waiting watcher runs once, in trigger order and then subscription order", () => {
    const { on, observe, watch, trigger, fire, log, note } = setUp();
    on("a", note("a1"));
    on(["a", "b"], note("both"));
    observe(() => watch("b") && log.push("b2"));
    on("b", note("b3"));
    trigger("b");
    trigger("a");
    fire("b", "a");
    expect(log).toEqual(["both", "b2", "b3", "a1"]);
  });

  test("an observer keeps its place when its other flags change, or it reads a derived value", () => {
    const { on, observe, derive, watch, fire, log, note } = setUp();
    const count = derive(() => watch("a"));
    let flags = ["b", "a"];
    observe(() => watch(flags) && log.push("direct"));
    observe(() => count() && log.push("derived"));
    on("a", note("listener"));
    for (flags of [["a"], ["c", "b", "a"], ["a", "c"]]) {
      fire("a");
      expect(log.splice(0)).toEqual(["direct", "derived", "listener"]);
    }
  });

  test("a watcher of another session's flag waits in its own session", () => {
    const { watch, fire } = setUp();
    const other = createSession();
    const seen = [];
    other.observe(() => seen.push(watch("a")));
    fire("a");
    expect(seen).toEqual([0]);
    other.flush();
    expect(seen).toEqual([0, 1]);
  });
});

describe("a trigger that a watcher makes", () => {
  test("a watcher's trigger is delivered in the same flush, and its flush does nothing", () => {
    const { on, trigger, flush, fire, log, note } = setUp();
    on("a", () => {
      trigger("b");
      flush();
      untrack(flush);
      log.push("a");
    });
    on("b", note("b"));
    fire("a");
    expect(log).toEqual(["a", "b"]);
  });

  test("flush does nothing in a first run, a sync listener or a derived value", () => {
    const { on, observe, derive, trigger, flush, log, note } = setUp();
    on("a", note("a"));
    on("a", flush, { sync: true });
    trigger("a");
    observe(flush);
    derive(flush)();
    expect(log).toEqual([]);
  });

  test("a watcher that has run is woken again by the same flag", () => {
    const { on, trigger, fire, log, note } = setUp();
    on("a", note("a"));
    on("b", () => trigger("a"));
    fire("a", "b");
    expect(log).toEqual(["a", "a"]);
  });
});

describe("what a listener hears", () => {
  test("a listener hears only the triggers that come after it was added", () => {
    const { on, trigger, flush, fire, log, note } = setUp();
    trigger("a");
    on("a", note("first"));
    flush();
    expect(log).toEqual([]);
    trigger("a");
    on("a", note("second"));
    fire("a");
    expect(log).toEqual(["first", "second"]);
  });

  test("immediate also calls it at once, untracked", () => {
    const { on, observe, watch, fire } = setUp();
    const listener = vi.fn(() => watch("b"));
    const observer = vi.fn(() => void on("a", listener, { immediate: true }));
    observe(observer);
    fire("b");
    expect([listener.mock.calls.length, observer.mock.calls.length]).toEqual([1, 1]);
    fire("a");
    expect(listener).toHaveBeenCalledTimes(2);
  });

  test.each([false, true])("once runs one time (immediate: %s)", (immediate) => {
    const { on, trigger, fire } = setUp();
    const listener = vi.fn(() => trigger("a"));
    on("a", listener, { once: true, immediate });
    fire("a");
    fire("a");
    expect(listener).toHaveBeenCalledOnce();
  });

  test("options are read when it is added, and an observer ignores a listener's", () => {
    const { on, observe, watch, fire, log, note } = setUp();
    const options = { once: false };
    on("a", note("listener"), options);
    options.once = true;
    observe(() => watch("a") && log.push("observer"), options);
    fire("a");
    fire("a");
    expect(log).toEqual(["listener", "observer", "listener", "observer"]);
  });
});

describe("stopping a watcher", () => {
  test("a waiting watcher does not run, and a second stop is harmless", () => {
    const { on, fire, log, note } = setUp();
    on("a", () => void [stop(), stop()]);
    const stop = on("a", note("stopped"));
    on("a", note("last"));
    fire("a");
    fire("a");
    expect(log).toEqual(["last", "last"]);
  });

  test("one function added twice is two listeners", () => {
    const { on, fire } = setUp();
    const listener = vi.fn();
    const stop = on("a", listener);
    on("a", listener);
    fire("a");
    stop();
    fire("a");
    expect(listener).toHaveBeenCalledTimes(3);
  });

  test("a signal stops it, and one that is already aborted keeps it from starting", () => {
    const { on, observe, fire, log, note } = setUp();
    const controller = new AbortController();
    const { signal } = controller;
    on("a", note("early"), { signal });
    controller.abort();
    on("a", note("late"), { signal, immediate: true });
    observe(note("observer"), { signal });
    fire("a");
    expect(log).toEqual([]);
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });

  test("stop, once and dispose each detach from the signal", () => {
    const { on, fire, dispose, note } = setUp();
    const { signal } = new AbortController();
    const attached = () => getEventListeners(signal, "abort").length;
    const stop = on("a", note("x"), { signal });
    on("a", note("x"), { signal, once: true });
    on("a", note("x"), { signal });
    expect(attached()).toBe(3);
    stop();
    expect(attached()).toBe(2);
    fire("a");
    expect(attached()).toBe(1);
    dispose();
    expect(attached()).toBe(0);
  });
});

describe("sync listeners", () => {
  test("run once per call, after all counts and derived values", () => {
    const { on, derive, watch, trigger } = setUp();
    const tens = derive(() => watch("b") * 10);
    const seen = [tens()];
    on(["a", "b"], () => seen.push(watch("a") + tens()), { sync: true });
    trigger("a", "b");
    trigger("a", "b");
    expect(seen).toEqual([0, 11, 22]);
  });

  test("a nested trigger is delivered before the outermost one returns", () => {
    const { on, trigger, log, note } = setUp();
    on("a", () => void [trigger("b"), log.push("a")], { sync: true });
    on("b", note("b"), { sync: true });
    trigger("a");
    expect(log).toEqual(["a", "b"]);
  });

  test("they run inside the trigger call of an observer, which does not track them", () => {
    const { on, observe, watch, trigger, fire, log } = setUp();
    on("a", () => log.push(`sync ${watch("b")}`), { sync: true });
    observe(() => void [trigger("a"), log.push("observer")]);
    fire("b");
    expect(log).toEqual(["sync 0", "observer"]);
  });

  test("an immediate one that fires its own flag loses no clean-up", () => {
    const { on, watch, trigger } = setUp();
    const cleanUp = vi.fn();
    const listener = () => {
      if (!watch("a")) trigger("a");
      return cleanUp;
    };
    on("a", listener, { sync: true, immediate: true })();
    expect(cleanUp).toHaveBeenCalledTimes(2);
  });
});

describe("fake timers that replace queueMicrotask", () => {
  const fake = () => vi.useFakeTimers({ toFake: ["queueMicrotask"] });

  test("delivery goes on under them, and after they drop what they hold", async () => {
    const { on, trigger, log, note } = setUp();
    on("a", note("a"));
    fake();
    trigger("a");
    await null;
    trigger("a");
    vi.useRealTimers();
    await null;
    trigger("a");
    await null;
    expect(log).toEqual(["a", "a", "a"]);
  });

  test("running their ticks delivers at once, time after time", () => {
    const { on, trigger, log, note } = setUp();
    on("a", note("a"));
    fake();
    for (let time = 0; time < 2; time++) {
      trigger("a");
      vi.runAllTicks();
    }
    vi.useRealTimers();
    expect(log).toEqual(["a", "a"]);
  });

  test.each([
    ["uncaughtException", "globalThis.queueMicrotask = real"],
    ["unhandledRejection", ""],
  ])("an unhandled error still surfaces, as an %s", (kind, restore) => {
    const output = runInNode(`
      import { init } from "gargoyle-flags";
      for (const kind of ["uncaughtException", "unhandledRejection"])
        process.on(kind, (error) => console.log(kind, error.message));
      const real = queueMicrotask;
      globalThis.queueMicrotask = () => {};
      init("a").on("a", () => { throw new Error("boom"); });
      init().trigger("a");
      ${restore}`);
    expect(output).toBe(`${kind} boom`);
  });
});
