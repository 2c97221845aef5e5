import { describe, expect, test, vi } from "vitest";
import { collectErrors, setUp, thrower } from "../helpers";

describe("events", () => {
  test("flags, watchers and scopes appear by name", () => {
    const { session, events, fire } = setUp();
    const row = new (class Row {})();
    const table = session.scope("table").init("sorted", row);
    const seen = [];
    events.on("error", () => {});
    events.on("*", (type, event) => seen.push([type, event]));
    table.on("a", function sort() {
      table.trigger("sorted", row);
    });
    table.on("sorted", thrower("boom"), { name: "draw" });
    session.observe(() => {});
    fire("a");
    expect(seen).toStrictEqual([
      ["run", { watcher: "anonymous", flag: undefined, scope: "" }],
      ["trigger", { flag: "a", count: 1, scope: "", by: undefined }],
      ["run", { watcher: "sort", flag: "a", scope: "table" }],
      ["trigger", { flag: "table-sorted", count: 1, scope: "table", by: "sort" }],
      ["trigger", { flag: "Row", count: 1, scope: "table", by: "sort" }],
      ["run", { watcher: "draw", flag: "table-sorted", scope: "table" }],
      ["error", { error: "boom", watcher: "draw", flag: "table-sorted", scope: "table" }],
    ]);
  });

  test("a stopped watcher has no run event", () => {
    const { events, on, trigger, flush, log, note } = setUp();
    events.on("run", note("run"));
    const stop = on("a", () => {});
    trigger("a");
    stop();
    flush();
    expect(log).toEqual([]);
  });

  test.each(["trigger", "run"])("a %s handler that throws loses no trigger", (type) => {
    const { session, events, on, fire, log, note } = setUp();
    const errors = collectErrors(session);
    events.on(type, thrower("handler"));
    on("a", note("a"), { sync: true });
    on("b", note("b"));
    fire("a", "b");
    expect(log).toEqual(["a", "b"]);
    expect(errors).toEqual(["handler", "handler"]);
  });

  test("a run handler that fires an immediate listener's flag loses no other watcher", () => {
    const { events, on, trigger, fire, log, note } = setUp();
    events.on("run", ({ flag }) => flag || trigger("a"));
    on("a", note("a"), { immediate: true });
    for (const flag of ["b", "c"]) on(flag, note(flag));
    fire("b", "a", "c");
    expect(log).toEqual(["a", "a", "b", "c"]);
  });

  test("a handler does not subscribe the observer that caused the event", () => {
    const { events, observe, watch, trigger, fire } = setUp();
    events.on("trigger", () => watch("b"));
    const observer = vi.fn(() => trigger("a"));
    observe(observer);
    fire("b");
    expect(observer).toHaveBeenCalledOnce();
  });

  test("with no handlers, nothing is emitted", () => {
    const { events, on, fire, note } = setUp();
    const emit = vi.spyOn(events, "emit");
    on("a", thrower("boom"));
    expect(() => fire("a")).toThrow();
    events.on("*", note);
    events.off("*", note);
    expect(() => fire("a")).toThrow();
    expect(emit).not.toHaveBeenCalled();
  });
});
