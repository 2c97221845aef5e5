// @vitest-environment happy-dom
import { describe, expect, test, vi } from "vitest";
import { named } from "./load";
import { probe, useStage } from "./stage";

const listening = (...args) =>
  probe("other", undefined, { afterWatch: ({ useOn }) => useOn("rows", ...args) });

describe.each(named("react", "preact", "vue"))("useOn in $name $major", (framework) => {
  const stage = useStage(framework);

  test("listens while mounted, with its options and under its own name", async () => {
    const calls = [];
    const runs = [];
    stage.session.events.on("run", ({ watcher }) => runs.push(watcher));
    const unmount = await stage.show([
      listening(function save() {
        calls.push("always");
      }),
      listening(() => calls.push("immediate"), { once: true, immediate: true }),
    ]);
    await stage.fire("rows");
    await unmount();
    await stage.fire("rows");
    expect(calls).toEqual(["immediate", "always"]);
    expect(runs).toContain("save");
  });

  test("hears a trigger made between render and subscription", async () => {
    const listener = vi.fn();
    const show = vi.fn(() => stage.session.trigger("rows"));
    await stage.show([{ ...listening(listener), show }]);
    expect(listener).toHaveBeenCalledOnce();
  });

  test("an error in the call that catches up goes to the session, and the listener stays", async () => {
    const errors = [];
    stage.session.events.on("error", ({ error, watcher }) => errors.push([error, watcher]));
    const listener = vi.fn().mockImplementationOnce(() => {
      throw "boom";
    });
    const show = vi
      .fn(() => "shown")
      .mockImplementationOnce(() => (stage.session.trigger("rows"), "shown"));
    await stage.show([{ ...listening(listener, { name: "reload" }), show }]);
    await stage.fire("rows");
    await vi.waitFor(() => expect(listener).toHaveBeenCalledTimes(2));
    expect([errors, stage.texts("p")]).toEqual([[["boom", "reload"]], ["shown"]]);
  });

  test("has been called after an async wait", async () => {
    const listener = vi.fn();
    await stage.show([listening(listener)]);
    stage.session.trigger("rows");
    expect(listener).not.toHaveBeenCalled();
    await stage.settle(() => {});
    expect(listener).toHaveBeenCalledOnce();
  });

  test("refuses a listener that is not a function", async () => {
    await expect(stage.show([listening(undefined)])).rejects.toThrow("listener must be a function");
    stage.warnings.length = 0;
  });
});

// Apart, as such an error leaves a framework's scheduler unfit for another test.
describe.each(named("react", "preact", "vue"))("useOn in $name $major", (framework) => {
  const stage = useStage(framework);

  test("an error in the user's own immediate call goes to the framework", async () => {
    const fail = () => JSON.parse("boom");
    await expect(stage.show([listening(fail, { immediate: true })])).rejects.toThrow("JSON");
    stage.warnings.length = 0;
  });
});
