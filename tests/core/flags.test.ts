import { describe, expect, test, vi } from "vitest";
import { reactive } from "vue";
import { createSession } from "gargoyle-flags";
import { setUp, thrownBy } from "../helpers";

describe("what a flag is", () => {
  test.each(["*", "error", "__proto__", "constructor", " ", "→"])("%j is a flag", (name) => {
    const { init, on, watch, fire, log, note } = setUp();
    expect(thrownBy(() => watch(name)).code).toBe("UNKNOWN_FLAG");
    init(name);
    on(name, note("named"));
    on("a", note("a"));
    fire("a");
    fire(name);
    expect(log).toEqual(["a", "named"]);
  });

  test("an array serves wherever flags are taken", () => {
    const { init, on, watch, fire, log, note } = setUp();
    const row = {};
    init(["x", row], "y");
    on(["x", row], note("heard"));
    fire(["x", "y"], row);
    expect(watch(["x", "y", row])).toBe(3);
    expect(log).toEqual(["heard"]);
  });

  test("an empty array is no flag at all", () => {
    const { watch, fire } = setUp();
    fire([]);
    expect(watch([])).toBe(0);
  });
});

describe("object flags", () => {
  test("each object has its own, and is not modified", () => {
    const { init, on, fire, log, note } = setUp();
    const [first, second] = [Object.freeze({}), Object.create(null)];
    init(first, second);
    on(first, note("first"));
    on(second, note("second"));
    fire(second);
    expect(log).toEqual(["second"]);
    expect(Reflect.ownKeys(second)).toEqual([]);
  });

  test("the whole session knows it, even after the scope that made it has ended", () => {
    const { session, on, fire, log, note } = setUp();
    const row = {};
    session.scope().init(row).dispose();
    on(row, note("heard"));
    fire(row);
    expect(log).toEqual(["heard"]);
    expect(thrownBy(() => createSession().trigger(row)).code).toBe("UNKNOWN_FLAG");
  });
});

test("a count starts at 0, and init neither resets it nor notifies", () => {
  const { init, on, watch, flush, fire, log, note } = setUp();
  const row = {};
  init(row);
  expect(watch(["a", row])).toBe(0);
  on(["a", row], note("heard"));
  fire("a", row);
  init("a", row);
  flush();
  expect([watch("a"), watch(row), log.length]).toEqual([1, 1, 1]);
  fire("a");
  expect(log).toHaveLength(2);
});

test("trigger counts at once, and does not subscribe its caller", () => {
  const { observe, trigger, watch, fire } = setUp();
  const observer = vi.fn(() => trigger("a"));
  observe(observer);
  expect(watch("a")).toBe(1);
  fire("a");
  expect(observer).toHaveBeenCalledOnce();
});

describe("unknown flags", () => {
  test.each(["trigger", "watch", "on"])("%s names the flag and the known ones", (method) => {
    const { session } = setUp();
    const args = method === "on" ? ["rwos", () => {}] : ["rwos"];
    const child = session.scope().init("own");
    const error = thrownBy(() => child[method](...args));
    expect(error).toBeInstanceOf(Error);
    expect(error.code).toBe("UNKNOWN_FLAG");
    expect(error.message).toMatch(/"rwos".*init.*"own", "a", "b", "c"\.$/);
  });

  test("at most ten names are listed", () => {
    const session = createSession().init(Array.from({ length: 30 }, (_, index) => `flag${index}`));
    expect(thrownBy(() => session.trigger("x")).message.match(/flag\d+/g)).toHaveLength(10);
  });

  test("an object is taken for a payload, and nothing fires", () => {
    const { trigger, watch } = setUp();
    const error = thrownBy(() => trigger("a", new (class Row {})()));
    expect(error.code).toBe("UNKNOWN_FLAG");
    expect(error.message).toMatch(/Row.*no payload/);
    expect(watch("a")).toBe(0);
  });
});

test.each([
  [7, "INVALID_ARGUMENT"],
  [undefined, "INVALID_ARGUMENT"],
  [[1, 2], "INVALID_ARGUMENT"],
  ["row-7", "UNKNOWN_FLAG"],
])("a second argument %o of trigger is taken for a payload, and nothing fires", (payload, code) => {
  const { trigger, watch } = setUp();
  const error = thrownBy(() => trigger("a", payload));
  expect([error.code, watch("a")]).toEqual([code, 0]);
  expect(error.message).toContain("triggers carry no payload.");
});

describe("the message of an unknown flag points to its cause", () => {
  test("a flag of another session, with no names to list", () => {
    createSession().init("rows");
    expect(thrownBy(() => createSession().trigger("rows")).message).toBe(
      `Unknown flag "rows". Check its spelling, or init it in this session first. A store's flags exist only once that store has been used.`,
    );
  });

  test("a proxy of a row", () => {
    const row = {};
    expect(() => createSession().init(row).trigger(reactive(row))).toThrow("pass no proxy");
  });
});

test("the copy of an object flag is named among the causes", () => {
  const { init, trigger } = setUp();
  const row = {};
  init(row);
  expect(() => trigger({ ...row })).toThrow(/proxy.*copy from a view or a snapshot.*payload/);
});

test("flags that are passed one by one, as to trigger, get the advice to use an array", () => {
  const { watch, on } = createSession().init("a", "b");
  for (const call of [() => watch("a", "b"), () => on("a", "b", () => {})])
    expect(call).toThrow(/listener must be a function.*several flags in one array/);
});
