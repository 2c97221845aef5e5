// Observers whose body is a wrapper, or several.
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { debounce, getSession, latest, perFrame, throttle } from "gargoyle-flags";
import { diagnose } from "gargoyle-flags/debug";
import { settled, testSession } from "gargoyle-flags/testing";
import { collectErrors, setUp, thrownBy } from "../helpers";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const pass = (ms = 200) => vi.advanceTimersByTimeAsync(ms);
const WRAPPERS = {
  debounce: (fn) => debounce(15, fn),
  throttle: (fn) => throttle(40, fn),
  perFrame,
  latest,
};
const names = Object.keys(WRAPPERS);
const nestings = [
  ...names.map((name) => [name]),
  ...names.flatMap((outer) => names.map((inner) => [outer, inner])),
];

describe.each(nestings.map((nesting) => [nesting]))("observe with %s", (nesting) => {
  const wrap = (fn) => nesting.reduceRight((inner, name) => WRAPPERS[name](inner), fn);

  test("its first run is at once, except under debounce, and then it draws each last state", async () => {
    const { observe, derive, watch, fire, log } = setUp();
    const compute = vi.fn(() => watch("a"));
    const inner = derive(compute);
    const outer = derive(() => inner());
    observe(wrap(() => void log.push(outer())));
    expect(log).toEqual(nesting.includes("debounce") ? [] : [0]);
    for (let burst = 0; burst < 3; burst++) {
      await pass();
      for (let time = 0; time < 8; time++) await pass(10, fire("a"));
      await pass();
      expect(log.at(-1)).toBe(watch("a"));
    }
    expect(compute.mock.calls.length).toBeLessThanOrEqual(log.length);
    if (nesting.includes("debounce") && nesting.every((name) => /debounce|latest/.test(name)))
      expect(log).toEqual([0, 8, 16, 24]);
  });

  test("it depends on exactly what its last real run watched", async () => {
    const { observe, watch, fire } = setUp();
    let flag = "a";
    const draw = vi.fn(() => (watch(flag), () => void watch("c")));
    observe(wrap(draw));
    await pass();
    for (const [next, ignored] of ["ba", "ab"]) {
      fire(flag);
      fire(flag);
      await pass();
      const old = flag;
      flag = next;
      fire(old);
      await pass();
      draw.mockClear();
      fire(ignored, "c");
      await pass();
      expect(draw).not.toHaveBeenCalled();
    }
    fire(flag);
    await pass();
    expect(draw).toHaveBeenCalledOnce();
  });

  test("a run that throws leaves it subscribed", async () => {
    const { session, observe, watch, fire, log } = setUp();
    const errors = collectErrors(session);
    let isBroken = false;
    observe(wrap(() => void log.push(isBroken ? JSON.parse("{") : watch("a"))));
    for (isBroken of [false, true, true, false]) await pass(200, fire("a"));
    expect([errors.length, log.at(-1)]).toEqual([2, 4]);
  });

  test("what it owns ends at the trigger, and never stands twice", async () => {
    const { observe, watch, scope, fire } = setUp();
    const scopes = [];
    const countLive = () => scopes.filter(({ disposed }) => !disposed).length;
    const stop = observe(wrap(() => (watch("a"), void scopes.push(scope()))));
    await pass();
    for (let time = 0; time < 30; time++) {
      const last = scopes.at(-1);
      fire("a");
      expect(last.disposed).toBe(true);
      await pass([5, 30, 10, 70][time % 4]);
      expect(countLive()).toBeLessThanOrEqual(1);
    }
    await pass();
    expect(countLive()).toBe(1);
    stop();
    expect(countLive()).toBe(0);
  });

  test("one that stops itself leaves nothing", async () => {
    const { session, observe, watch, scope, fire } = setUp();
    let made;
    const cleanUp = vi.fn();
    const stop = observe(
      wrap(() => {
        if (watch("a") < 2) return;
        stop();
        watch("b");
        made = scope();
        return cleanUp;
      }),
    );
    await pass();
    fire("a");
    fire("a");
    await pass();
    const onRun = vi.fn();
    session.events.on("run", onRun);
    fire("a", "b");
    expect([made.disposed, cleanUp.mock.calls.length]).toEqual([true, 1]);
    expect([onRun.mock.calls, vi.getTimerCount()]).toEqual([[], 0]);
  });

  test("the diagnosis is silent while a run is due, and sees behind it", async () => {
    const session = testSession().init("rows");
    const { check, stop } = diagnose({ write() {} });
    onTestFinished(() => [stop(), session.dispose()]);
    const rows = [];
    const count = session.derive(() => (session.watch("rows"), rows.length));
    session.observe(wrap(() => void count()));
    check();
    await pass();
    rows.push("announced");
    session.flush(session.trigger("rows"));
    check();
    await Promise.all([settled(session), pass()]);
    rows.push("forgotten");
    expect(thrownBy(check).code).toBe("MISSED_TRIGGER");
  });

  test("the diagnosis reports one whose real run watched nothing", async () => {
    const { session, observe } = setUp();
    const { check } = diagnose(session, { write() {} });
    observe(wrap(() => {}));
    await pass();
    expect(thrownBy(check).code).toBe("NO_DEPENDENCIES");
    session.dispose();
  });
});

test("a late run is in the observer's scope, and its trigger is no loop", async () => {
  const { session, watch, trigger, log } = setUp();
  const errors = collectErrors(session);
  function step() {
    log.push(getSession().path);
    if (watch("a") < 150) trigger("a");
  }
  session.scope("child").observe(throttle(1, step));
  await pass();
  expect([log, errors]).toEqual([Array(151).fill("child"), []]);
});

test.each([
  ["its body", (fn) => fn],
  ["a real run", (fn) => throttle(1, fn)],
])("the late run of a wrapper that %s calls by hand subscribes nothing", async (_, around) => {
  const { observe, watch, fire, log } = setUp();
  const later = debounce(10, () => void log.push(watch("b")));
  observe(around(() => (watch("a"), later())));
  await pass();
  await pass(200, fire("b"));
  await pass(200, fire("a"));
  expect(log).toEqual([0, 1]);
});
