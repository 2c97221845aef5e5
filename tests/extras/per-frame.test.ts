// Under fake timers and in Node. Real frames are in tests/integration/browser/frames.test.ts.
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { perFrame } from "gargoyle-flags";
import { settled } from "gargoyle-flags/testing";
import { collectErrors, runInNode, setUp, thrownBy } from "../helpers";

const passFrames = (count = 1) => vi.advanceTimersByTimeAsync(16 * count);

describe.each(["animation frames", "a timer"])("perFrame, on %s", (clock) => {
  beforeEach(() => {
    vi.useFakeTimers();
    if (clock === "a timer") return;
    vi.stubGlobal("requestAnimationFrame", (fn) => setTimeout(fn, 16 - (Date.now() % 16)));
    vi.stubGlobal("cancelAnimationFrame", clearTimeout);
  });
  afterEach(() => void [vi.useRealTimers(), vi.unstubAllGlobals()]);

  test("a listener runs once in the next frame, however many triggers came", async () => {
    const { on, fire } = setUp();
    const draw = vi.fn();
    on("a", perFrame(draw));
    for (let time = 0; time < 10; time++) fire("a");
    expect(draw).not.toHaveBeenCalled();
    await passFrames();
    expect(draw.mock.calls).toEqual([[]]);
    await passFrames(2);
    expect([draw.mock.calls.length, vi.getTimerCount()]).toEqual([1, 0]);
  });

  test("a listener that fires its own flag runs once in each frame, and is no loop", async () => {
    const { session, on, trigger, watch, fire } = setUp();
    const errors = collectErrors(session);
    on(
      "a",
      perFrame(() => void (watch("a") < 150 && trigger("a"))),
    );
    fire("a");
    await passFrames(120);
    expect(watch("a")).toBe(121);
    await passFrames(40);
    expect([watch("a"), errors, vi.getTimerCount()]).toEqual([150, [], 0]);
  });

  test("a listener's clean-up waits for the next real run, and a stop cancels that run", async () => {
    const { on, fire, log, note } = setUp();
    const stop = on(
      "a",
      perFrame(() => (log.push("draw"), note("clean-up"))),
    );
    await passFrames(1, fire("a"));
    fire("a");
    expect(log).toEqual(["draw"]);
    await passFrames();
    fire("a");
    stop();
    expect([log, vi.getTimerCount()]).toEqual([["draw", "clean-up", "draw", "clean-up"], 0]);
  });

  test("settled waits for a run that is due, and not for the frame after it", async () => {
    const { session, observe, watch, trigger, log, note } = setUp();
    observe(perFrame(() => void log.push(watch("a"))));
    trigger("a");
    void settled(session).then(note("settled"));
    await passFrames(0);
    expect(log).toEqual([0]);
    await passFrames();
    expect(log).toEqual([0, 1, "settled"]);
  });
});

test("perFrame keeps a process alive for a run that is due", () => {
  const output = runInNode(`
    import { init, observe, perFrame, trigger, watch } from "gargoyle-flags";
    init("a");
    observe(perFrame(() => console.log(watch("a"))));
    trigger("a");
    trigger("a");`);
  expect(output).toBe("0\n2");
});

test("perFrame takes only a function", () => {
  expect(thrownBy(() => perFrame(16, Date)).code).toBe("INVALID_ARGUMENT");
});

describe("perFrame, under a test's stub of requestAnimationFrame", () => {
  const STUBS = {
    "calls back at once": [(fn) => (fn(0), 0), () => {}],
    "calls back at once, with no cancelAnimationFrame": [(fn) => fn(0), undefined],
    "cannot be cancelled": [(fn) => setTimeout(fn), () => {}],
    "uses a timer, with no cancelAnimationFrame": [(fn) => setTimeout(fn), undefined],
  };
  function useStub(name) {
    vi.stubGlobal("requestAnimationFrame", STUBS[name][0]);
    vi.stubGlobal("cancelAnimationFrame", STUBS[name][1]);
  }
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void [vi.useRealTimers(), vi.unstubAllGlobals()]);

  test.each(Object.keys(STUBS))("each trigger draws once, if the stub %s", async (name) => {
    useStub(name);
    const { session, on, observe, watch, fire, log, note } = setUp();
    const errors = collectErrors(session);
    observe(perFrame(() => void log.push(watch("a"))));
    on("b", perFrame(note("b")));
    for (const flag of ["a", "b", "a", "b"]) await passFrames(1, fire(flag));
    await settled(session);
    expect([log, errors]).toEqual([[0, 1, "b", 2, "b"], []]);
  });

  test("a stop cancels a draw although its frame cannot be cancelled", async () => {
    useStub("cannot be cancelled");
    const { on, fire, log, note } = setUp();
    const stop = on("a", perFrame(note("draw")));
    fire("a");
    stop();
    await passFrames();
    expect(log).toEqual([]);
  });

  test("a stub that calls back at once may come while a frame is awaited", async () => {
    const { observe, watch, fire, log } = setUp();
    observe(perFrame(() => void log.push(watch("a"))));
    useStub("calls back at once");
    fire("a");
    fire("a");
    await passFrames(2);
    expect(log).toEqual([0, 1, 2]);
  });
});
