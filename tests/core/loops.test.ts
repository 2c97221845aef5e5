import { describe, expect, test, vi } from "vitest";
import { createSession } from "gargoyle-flags";
import { collectErrors, setUp, thrower, thrownBy } from "../helpers";

function lapsUntilCut(size) {
  const ring = Array.from({ length: size }, (_, index) => `step${index}`);
  const session = createSession().init(ring);
  const errors = collectErrors(session);
  let laps = 0;
  ring.forEach((step, index) => {
    const next = ring[(index + 1) % size];
    session.on(step, () => (index || ++laps < 1000) && session.trigger(next, next));
  });
  session.trigger("step0");
  session.flush();
  expect(errors[0].code).toBe("LOOP");
  return laps;
}

describe("loops", () => {
  test.each([
    [false, false],
    [true, true],
    [true, false],
  ])("the error spells the cycle, and all else goes on (sync: %s, %s)", (first, second) => {
    const { init, on, trigger, fire, log, note } = setUp();
    init("date", "year");
    const setYear = vi.fn(() => trigger("year"));
    on("date", setYear, { sync: first });
    const stop = on("year", () => trigger("date"), { sync: second });
    on("a", note("other"));
    const error = thrownBy(() => fire("date", "a"));
    expect(error.code).toBe("LOOP");
    expect(error.message).toContain("date → year → date");
    expect(setYear).toHaveBeenCalledTimes(101);
    stop();
    fire("date");
    expect(setYear).toHaveBeenCalledTimes(102);
    expect(log).toEqual(["other"]);
  });

  test("the cycle is spelled in order, without what led into it", () => {
    const { init, on, trigger, fire } = setUp();
    init("start");
    on(["start", "c"], () => trigger("a"));
    on("a", () => trigger("b"));
    on("b", () => trigger("c"));
    expect(thrownBy(() => fire("start")).message).toContain(": a → b → c → a.");
  });

  test("exactly loopLimit laps are allowed, in each flush", () => {
    const { session, on, trigger, fire } = setUp({ loopLimit: 3 });
    const errors = collectErrors(session);
    let lapsLeft;
    on("a", () => lapsLeft-- > 0 && trigger("a"));
    const errorsAfter = (laps) => ((lapsLeft = laps), fire("a"), errors.length);
    expect([3, 3, 4, 3].map(errorsAfter)).toEqual([0, 0, 1, 1]);
  });

  test("a loop that branches, throws or runs through a derived value is cut", () => {
    const { session, on, observe, derive, watch, trigger, fire } = setUp();
    const errors = collectErrors(session);
    const count = derive(() => watch("a"));
    on("a", () => trigger("a"));
    on("a", () => [trigger("a", "a"), thrower("x")()]);
    observe(() => count() && trigger("a"));
    fire("a");
    expect(errors.some((error) => error.code === "LOOP")).toBe(true);
  });

  test("the cut trigger does not fire, so nobody is left behind its count", () => {
    const { session, observe, derive, watch, trigger, flush, fire } = setUp({ loopLimit: 2 });
    collectErrors(session);
    const count = derive(() => watch("a"));
    let looping = true;
    let seen;
    observe(() => ((seen = count()), looping && trigger("a")));
    flush();
    looping = false;
    fire("a");
    expect(seen).toBe(watch("a"));
    looping = true;
    fire("a");
    expect([count(), seen]).toEqual([watch("a"), watch("a")]);
  });

  test("a long chain is no loop, even if each step fires a shared flag that fires another", () => {
    const steps = Array.from({ length: 2000 }, (_, index) => `step${index}`);
    const { on, trigger, watch, flush } = createSession().init(steps, "end", "shared", "render");
    steps.forEach((step, index) => on(step, () => trigger("shared", steps[index + 1] ?? "end")));
    on("shared", () => trigger("render"));
    trigger("step0");
    flush();
    expect([watch("end"), watch("shared")]).toEqual([1, 2000]);
  });

  test.each([1, 2, 30])("a ring of %i that fires each flag twice is cut at the limit", (size) => {
    expect(lapsUntilCut(size)).toBe(101);
  });

  test("a ring that is longer than the limit is cut within twice as many laps", () => {
    expect(lapsUntilCut(300)).toBeLessThan(200);
  });

  test("a derived value that reads itself throws, and recovers", () => {
    const { derive, watch, trigger } = setUp();
    const first = derive(function first() {
      return watch("a") || second();
    });
    const second = derive(() => first() + 1);
    expect(thrownBy(first)).toMatchObject({
      code: "LOOP",
      message: expect.stringContaining("first"),
    });
    trigger("a");
    expect(second()).toBe(2);
  });
});

describe("loops through event handlers", () => {
  test.each([
    [1, false],
    [2, false],
    [2, true],
    [5, true],
  ])("%i error handlers fire a flag whose listener throws (sync: %s)", (handlers, sync) => {
    const { session, on, trigger, fire, log, note } = setUp();
    const errors = collectErrors(session);
    for (let index = 0; index < handlers; index++) session.events.on("error", () => trigger("a"));
    on("a", thrower("boom"), { sync });
    on("b", note("other"));
    fire("a", "b");
    expect(errors.filter((error) => error.code === "LOOP")).toHaveLength(1);
    expect(errors.length).toBeLessThan(110);
    expect(log).toEqual(["other"]);
    fire("a");
    expect(errors.filter((error) => error.code === "LOOP")).toHaveLength(2);
  });

  test.each([
    ["trigger", 100],
    ["trigger", 50_000],
    ["run", 100],
    ["*", 100],
  ])("two %s handlers fire a flag each time (loopLimit: %i)", (type, loopLimit) => {
    const { session, events, on, trigger, fire } = setUp({ loopLimit });
    const errors = collectErrors(session);
    for (const flag of ["a", "b"]) on(flag, () => {});
    for (const flag of ["a", "b"]) events.on(type, () => trigger(flag));
    fire("a");
    expect(new Set(errors.map(({ code }) => code))).toEqual(new Set(["LOOP"]));
  });

  test("a handler that fires 30 flags at every trigger is cut", () => {
    const flags = Array.from({ length: 30 }, (_, index) => `flag${index}`);
    const session = createSession().init(flags);
    const errors = collectErrors(session);
    session.events.on("trigger", () => session.trigger(flags));
    session.trigger("flag0");
    expect(errors.map(({ code }) => code)).toEqual(Array(30).fill("LOOP"));
  });

  test("a chain of 20,000 flags through a handler is no loop, and is heard in order", () => {
    const steps = Array.from({ length: 20_000 }, (_, index) => `${index}`);
    const { events, trigger } = createSession().init(steps);
    const heard = [];
    events.on("trigger", ({ flag }) => trigger(steps[+flag + 1] ?? []));
    events.on("trigger", ({ flag }) => heard.push(flag));
    trigger("0");
    expect(heard).toEqual(steps);
  });

  test("a handler that fires one flag for each of 1,000 errors is no loop", () => {
    const { events, on, trigger, watch, fire } = setUp();
    events.on("error", () => trigger("b"));
    for (let index = 0; index < 1000; index++) on("a", thrower("boom"));
    fire("a");
    expect(watch("b")).toBe(1000);
  });
});
