import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { createSession, debounce, latest, perFrame, throttle, whenIdle } from "gargoyle-flags";
import { compile } from "../compile";
import { collectErrors, nextTask, setUp } from "../helpers";

afterEach(() => void vi.useRealTimers());

function createGate() {
  const gate = {};
  gate.promise = new Promise((open, fail) => Object.assign(gate, { open, fail }));
  return gate;
}

/** Returns a function that says, after a pause, whether `promise` has resolved. */
function probe(promise) {
  let isDone = false;
  promise.then(() => (isDone = true));
  return async () => (await nextTask(), isDone);
}

test("whenIdle waits for each listener's load, and not for another flag or for what they trigger", async () => {
  const { session, on, trigger } = setUp();
  const gates = [createGate(), createGate()];
  for (const gate of gates) on("a", () => (trigger("b"), gate.promise));
  on(["b", "c"], () => new Promise(() => {}));
  trigger("a", "c");
  const isIdle = probe(whenIdle(session, "a"));
  gates[0].open();
  expect(await isIdle()).toBe(false);
  gates[1].open();
  expect(await isIdle()).toBe(true);
});

test("whenIdle waits for the listener that replaces an aborted one", async () => {
  const { session, on, trigger } = setUp();
  const gate = createGate();
  const untilAborted = (signal) => new Promise((resolve) => (signal.onabort = resolve));
  const stop = on("a", latest(untilAborted));
  trigger("a");
  const isIdle = probe(whenIdle(session, "a"));
  expect(await isIdle()).toBe(false);
  stop();
  on("a", () => gate.promise, { immediate: true });
  expect(await isIdle()).toBe(false);
  gate.open();
  expect(await isIdle()).toBe(true);
});

test("whenIdle does not need all watchers to be idle at the same moment", async () => {
  const { session, on, fire } = setUp();
  const gates = { b: createGate(), c: createGate() };
  for (const flag of ["b", "c"]) on(["a", flag], () => gates[flag].promise);
  fire("a");
  const isIdle = probe(whenIdle(session, "a"));
  gates.b.open();
  expect(await isIdle()).toBe(false);
  gates.b = createGate();
  fire("b");
  gates.c.open();
  expect(await isIdle()).toBe(true);
});

test("whenIdle leaves out the watcher that calls it, and subscribes it to nothing", async () => {
  const { session, on, observe, fire, log, note } = setUp();
  on(
    "a",
    debounce(1, () => whenIdle(session, "a").then(note("listener"))),
  );
  observe(() => whenIdle(session, "a").then(note("observer")));
  fire("a");
  await vi.waitFor(() => expect(log).toEqual(["observer", "listener"]));
});

test("whenIdle resolves after a failed load, whose error goes to the session", async () => {
  const { session, on, trigger } = setUp();
  const errors = collectErrors(session);
  on("a", () => Promise.reject("offline"));
  trigger("a");
  await whenIdle(session, "a");
  expect(errors).toEqual(["offline"]);
});

test("whenIdle waits for a watcher of another session, until that session ends", async () => {
  const { session, watch, trigger } = setUp();
  const other = createSession();
  other.observe(() => watch("a") && new Promise(() => {}));
  trigger("a");
  const isIdle = probe(whenIdle(session, "a"));
  expect(await isIdle()).toBe(false);
  other.dispose();
  expect(await isIdle()).toBe(true);
});

test("whenIdle does not wait for a watcher whose owner ends it before its run", async () => {
  const { session, on, observe, watch, trigger } = setUp();
  observe(() => void [watch("b"), on("a", () => new Promise(() => {}))]);
  trigger("a", "b");
  expect(await probe(whenIdle(session, "a"))()).toBe(true);
});

test("a dialog that has closed can still wait for its parent's lists, and leaves no hook", async () => {
  const { session, on } = setUp();
  const gate = createGate();
  on("a", () => gate.promise);
  const newest = session._last;
  const dialog = session.scope();
  dialog.dispose();
  dialog.trigger("a");
  const isIdle = probe(whenIdle(dialog, "a"));
  expect(await isIdle()).toBe(false);
  gate.open();
  expect([await isIdle(), session._queue._hooks.size]).toEqual([true, 0]);
  expect(session._last).toBe(newest);
});

test.each([
  ["a sync listener", ({ on }, wait) => on("a", wait, { sync: true })],
  ["a handler of events", ({ events }, wait) => events.on("trigger", wait)],
])("whenIdle resolves if %s calls it while a sync watcher is waiting", async (_, callDuring) => {
  const { session, on, trigger } = setUp();
  let isIdle;
  callDuring(session, () => void (isIdle = probe(whenIdle(session, "a"))));
  on("a", () => {}, { sync: true });
  trigger("a");
  expect(await isIdle()).toBe(true);
});

test("whenIdle rejects a second flag that is not in an array", async () => {
  await expect(whenIdle(setUp().session, "a", "b")).rejects.toThrow("one array of flags");
});

test("whenIdle rejects for an unknown flag, and with no session", async () => {
  await expect(whenIdle(createSession(), "a")).rejects.toMatchObject({ code: "UNKNOWN_FLAG" });
  await expect(whenIdle("a")).rejects.toThrow("session must be a session");
});

test("the flags of whenIdle are typed by its session", () => {
  const code = `import { createSession, whenIdle } from "gargoyle-flags";
    const session = createSession().init("a", "b");
    const done: Promise<void> = whenIdle(session, ["a", "b", {}]);
    whenIdle(createSession(), "anything");
    // @ts-expect-error
    whenIdle(session, "c");`;
  expect(compile({ "app.ts": code })).toEqual([]);
});

describe.each(["real", "fake"])("random programs, under %s timers", (timers) => {
  const WRAPPERS = {
    none: (fn) => fn,
    latest,
    debounce: (fn) => debounce(2, fn),
    throttle: (fn) => throttle(2, fn),
    perFrame,
    nested: (fn) => debounce(1, throttle(2, latest(fn))),
  };
  const flag = fc.constantFrom("a", "b");
  const add = fc.record({
    flag,
    kind: fc.constantFrom("listener", "immediate", "sync", "observer", "derived"),
    wrapper: fc.constantFrom(...Object.keys(WRAPPERS)),
    isAsync: fc.boolean(),
  });
  const step = fc.oneof(
    fc.record({ add }),
    fc.record({ trigger: flag }),
    fc.record({ trigger: flag, waitFor: flag }),
    fc.record({ waitFor: flag }),
    fc.record({ finish: fc.nat(), fails: fc.boolean() }),
    fc.record({ end: fc.nat(), how: fc.constantFrom("stop", "dispose") }),
    fc.record({ pause: fc.constantFrom(1, 3, 17) }),
  );

  /** The oracle knows only what the watchers' own bodies tell it. */
  async function run(steps) {
    const { session } = setUp();
    collectErrors(session);
    const [watchers, gates, waits] = [[], [], []];
    const isBusy = (each) => !each.scope.disposed && (each.isDue || each.inFlight > 0);
    const watchersOf = (name) => watchers.filter((each) => each.flag === name && each.isListening);

    function addWatcher({ flag, kind, wrapper, isAsync }) {
      const scope = session.scope();
      const isObserver = kind === "observer" || kind === "derived";
      const isDue = isObserver || kind === "immediate";
      const model = { flag, scope, isDue, isListening: !isObserver, inFlight: 0 };
      const read = () => session.watch(flag);
      const watch = kind === "derived" ? session.derive(read) : read;
      const body = WRAPPERS[wrapper](() => {
        // A debounced observer starts to listen in a timer of its own, after the others have ended.
        if (!model.isListening) waits.forEach(updateOracle);
        watch();
        Object.assign(model, { isDue: false, isListening: true });
        if (!isAsync) return;
        gates.push(createGate());
        model.inFlight++;
        return gates.at(-1).promise.finally(() => model.inFlight--);
      });
      model.stop = isObserver ? scope.observe(body) : scope.on(flag, body, { [kind]: true });
      watchers.push(model);
    }

    function updateOracle(wait) {
      wait.owed = wait.owed.filter(isBusy);
      if (wait.owed.length > 0 || wait.mustBeDone) return;
      const added = watchersOf(wait.flag).filter((each) => !wait.seen.includes(each));
      wait.seen.push(...added);
      wait.owed = added.filter(isBusy);
      wait.mustBeDone = wait.owed.length === 0;
    }

    async function take({ add, trigger, waitFor, finish, fails, end, how, pause }) {
      if (add) addWatcher(add);
      if (trigger) {
        for (const each of watchersOf(trigger)) each.isDue = true;
        session.trigger(trigger);
      }
      if (waitFor) {
        const wait = { flag: waitFor, owed: [], seen: [], isDone: false };
        whenIdle(session, waitFor).then(() => (wait.isDone = true));
        updateOracle(wait);
        waits.push(wait);
      }
      if (finish !== undefined)
        gates.splice(finish % gates.length, 1)[0]?.[fails ? "fail" : "open"]();
      const ended = watchers[end % watchers.length];
      if (ended) {
        (how === "stop" ? ended.stop : ended.scope.dispose)();
        Object.assign(ended, { isDue: false, isListening: false });
      }
      if (pause && timers === "fake") await vi.advanceTimersByTimeAsync(pause);
      else if (pause) await new Promise((resolve) => setTimeout(resolve, pause));
    }

    for (const each of [...steps, { end: "all" }]) {
      if (each.end === "all") session.dispose();
      else await take(each);
      await nextTask();
      waits.forEach(updateOracle);
      expect(waits.map(({ isDone }) => isDone)).toEqual(waits.map(({ mustBeDone }) => mustBeDone));
    }
  }

  test("whenIdle resolves exactly when a plain oracle says", async () => {
    if (timers === "fake") vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const { IDLE_RUNS = timers === "fake" ? 1000 : 100, IDLE_SEED = 1 } = process.env;
    const steps = fc.array(step, { minLength: 10, maxLength: 30, size: "max" });
    await fc.assert(fc.asyncProperty(steps, run), {
      numRuns: Number(IDLE_RUNS),
      seed: Number(IDLE_SEED),
    });
  });
});
