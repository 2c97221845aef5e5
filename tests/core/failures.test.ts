import { describe, expect, test, vi } from "vitest";
import { createSession, debounce, latest, untrack } from "gargoyle-flags";
import { collectErrors, nextTask, runInNode, setUp, thrower, thrownBy } from "../helpers";

const boom = new Error("boom");

describe("bad arguments", () => {
  const badFlags = ["", 0, 7, true, null, undefined, Symbol("a"), () => {}, [["a"]], ["a", 1]];
  const cases = [
    ...badFlags.flatMap((flag) => [
      ["flag", (s) => s.init("new", flag)],
      ["flag", (s) => s.trigger("a", flag)],
      ["flag", (s) => s.watch(flag)],
      ["flag", (s, fn) => s.on(flag, fn)],
    ]),
    ["listener", (s) => s.on("a")],
    ["listener", (s) => s.watch("a", undefined)],
    ["listener", (s) => s.watch("a", "b")],
    ["options", (s, fn) => s.on("a", fn, true)],
    ["options", (s, fn) => s.observe(fn, null)],
    ["signal", (s, fn) => s.on("a", fn, { signal: new AbortController() })],
    ["signal", (s, fn) => s.observe(fn, { signal: null })],
    ["name", (s, fn) => s.observe(fn, { name: 1 })],
    ...["observe", "derive", "run", "onDispose"].map((method) => ["fn", (s) => s[method]("a")]),
    ...["", 1, null].map((id) => ["id", (s) => s.scope(id)]),
    ["name", (s) => s.ns()],
    ["fn", () => untrack()],
    ["options", () => createSession("id")],
    ["id", () => createSession({ id: 1 })],
    ["data", () => createSession({ data: null })],
    ...[0, -1, 1.5, NaN, Infinity, "5"].map((n) => [
      "loopLimit",
      () => createSession({ loopLimit: n }),
    ]),
    ...[-1, NaN, Infinity, 2 ** 31, "5", null].map((ms) => ["ms", (_, fn) => debounce(ms, fn)]),
    ["listener", () => debounce(5)],
    ["listener", () => latest({})],
  ];

  test.each(cases)("%s in %s is refused, and changes nothing", (argument, call) => {
    const { session, watch, fire, dispose } = setUp();
    const fn = vi.fn();
    const error = thrownBy(() => call(session, fn));
    expect(error.code).toBe("INVALID_ARGUMENT");
    expect(error.message).toContain(`${argument} must be `);
    expect(thrownBy(() => watch("new")).code).toBe("UNKNOWN_FLAG");
    fire("a");
    expect(watch("a")).toBe(1);
    dispose();
    expect(fn).not.toHaveBeenCalled();
  });
});

describe("a throw harms no other", () => {
  test.each([false, true])("watchers and clean-ups go on (sync: %s)", (sync) => {
    const { session, on, fire, log, note } = setUp();
    const errors = collectErrors(session);
    on("a", thrower("body"), { sync });
    on("a", () => (log.push("second"), thrower("clean-up")), { sync });
    on("a", note("third"), { sync });
    fire("a");
    fire("a");
    expect(log).toEqual(["second", "third", "second", "third"]);
    expect(errors).toEqual(["body", "body", "clean-up"]);
  });

  test("an observer that throws early stays subscribed, through derived values too", () => {
    const { session, observe, derive, watch, fire } = setUp();
    const errors = collectErrors(session);
    const inner = derive(() => watch("b"));
    const outer = derive(() => inner());
    let broken = false;
    const seen = [];
    observe(() => {
      if (broken) throw boom;
      seen.push(watch("a") + outer());
    });
    broken = true;
    for (const flag of ["b", "b", "a"]) fire(flag);
    broken = false;
    fire("b");
    expect(errors).toHaveLength(3);
    expect(seen).toEqual([0, 4]);
  });

  test("a throw in the first run goes to the caller, and stops the watcher and what it owns", () => {
    const { session, on, observe, watch, fire, log, note } = setUp();
    const errors = collectErrors(session);
    const body = vi.fn(() => {
      watch("a");
      throw boom;
    });
    expect(() => observe(() => [on("a", note("owned")), body()])).toThrow(boom);
    expect(() => on("a", body, { immediate: true })).toThrow(boom);
    fire("a");
    expect(body).toHaveBeenCalledTimes(2);
    expect([log, errors]).toEqual([[], []]);
  });

  test("a sync listener's throw does not reach the watcher that triggered it", () => {
    const { on, observe, watch, trigger, flush, fire, log } = setUp();
    on("b", thrower(boom), { sync: true });
    observe(() => void [watch("a"), trigger("b"), log.push("finished")]);
    expect(flush).toThrow(boom);
    expect(() => fire("a")).toThrow(boom);
    expect(log).toEqual(["finished", "finished"]);
  });
});

describe("no error is swallowed", () => {
  test("with only a * handler, the flush finishes and then throws", () => {
    const { events, on, flush, fire, log, note } = setUp();
    events.on("*", (type) => type === "error" && log.push("seen"));
    events.on("error", note);
    events.off("error", note);
    on("a", thrower(boom));
    on("a", note("after"));
    expect(thrownBy(() => fire("a"))).toBe(boom);
    expect(log).toEqual(["seen", "after"]);
    expect(flush).not.toThrow();
  });

  test("several errors make an AggregateError", () => {
    const { on, fire } = setUp();
    on("a", thrower(boom));
    on("a", thrower(undefined));
    const error = thrownBy(() => fire("a"));
    expect(error).toBeInstanceOf(AggregateError);
    expect(error.errors).toEqual([boom, undefined]);
  });

  test("trigger, stop and dispose also finish and then throw", () => {
    const { on, observe, trigger, onDispose, dispose, log, note } = setUp();
    on("a", thrower(boom), { sync: true });
    on("a", note("sync"), { sync: true });
    onDispose(note("disposed"));
    onDispose(thrower(boom));
    expect(() => trigger("a")).toThrow(boom);
    expect(observe(() => thrower(boom))).toThrow(boom);
    expect(dispose).toThrow(boom);
    expect(log).toEqual(["sync", "disposed"]);
  });

  test("an error handler's own error is thrown", () => {
    const { events, on, fire } = setUp();
    events.on("error", thrower(boom));
    on("a", thrower("first"));
    expect(() => fire("a")).toThrow(boom);
  });

  test("rejections of watchers, thenables and clean-ups go to the handlers", async () => {
    const { session, on, observe, fire } = setUp();
    const errors = collectErrors(session);
    on("a", () => Promise.reject("listener"));
    on("a", () => ({ then: (_, reject) => reject("thenable") }));
    observe(() => () => Promise.reject("clean-up"))();
    fire("a");
    await nextTask();
    expect(errors.sort()).toEqual(["clean-up", "listener", "thenable"]);
  });

  test.each([
    ["uncaughtException", `on("a", fail); trigger("a")`],
    ["uncaughtException", `on("a", fail, { sync: true }); observe(() => trigger("a"))`],
    ["unhandledRejection", `on("a", async () => fail()); trigger("a")`],
    ["unhandledRejection", `on("a", debounce(1, fail)); trigger("a")`],
  ])("with no handler, Node sees one %s from %s", (kind, program) => {
    const output = runInNode(`
      import { debounce, init, observe, on, trigger } from "gargoyle-flags";
      for (const kind of ["uncaughtException", "unhandledRejection"])
        process.on(kind, (error) => console.log(kind, error.message));
      const fail = () => { throw new Error("boom"); };
      init("a");
      ${program}`);
    expect(output).toBe(`${kind} boom`);
  });
});
