// @vitest-environment happy-dom
import { describe, expect, test, vi } from "vitest";
import { named } from "./load";
import { inBothForms, probe, useStage } from "./stage";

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

describe.each(named("react", "preact"))("hooks in $name $major", (framework) => {
  const stage = useStage(framework);
  const { show, fire, texts } = stage;

  test("a read that closes over props follows them", async () => {
    const prefixed = (prefix) => probe("rows", () => prefix + stage.rows);
    const { update } = await show([prefixed("old ")]);
    await update([prefixed("new ")]);
    expect(texts("p")).toEqual(["new a"]);
  });

  test("flags may change between renders", async () => {
    const read = () => stage.rows;
    const { update } = await show([probe("rows", read)]);
    stage.rows.push("b");
    await update([probe("other", read)]);
    expect(texts("p")).toEqual(["a,b"]);
    await update([probe(["other", "rows"])]);
    await update([probe(["other"])]);
    expect([await stage.watchersOf("rows"), await stage.watchersOf("other")]).toEqual([0, 1]);
    expect(texts("p")).toEqual(["1"]);
  });

  test("inline arrays, listeners and options do not resubscribe, and the newest listener runs", async () => {
    const on = vi.spyOn(stage.session, "on");
    const calls = [];
    const view = (version) =>
      probe(["rows", "other"], undefined, {
        afterWatch: ({ useOn }) => useOn(["rows"], () => calls.push(version), { sync: true }),
      });
    const { update } = await show([view(1)]);
    await update([view(2)]);
    await fire("rows");
    expect(calls).toEqual([2]);
    expect(on).toHaveBeenCalledTimes(2);
  });
});

describe.each(named("react"))("StrictMode in React $major", (framework) => {
  const stage = useStage(framework);

  test("subscribes once, updates, and leaves nothing", async () => {
    const listener = vi.fn();
    const views = [probe("rows", () => stage.rows), listening(listener)];
    const unmount = await stage.show(views, { strict: true });
    stage.rows.push("b");
    expect(await stage.watchersOf("rows")).toBe(2);
    expect(stage.texts("b")[0]).toBe("a,b");
    await unmount();
    expect(await stage.watchersOf("rows")).toBe(0);
    expect(listener).toHaveBeenCalledOnce();
  });
});

describe("the React Compiler", () => {
  const stage = useStage(named("react")[0], { file: "./compiled" });

  test("a compiled component shows a push", async () => {
    expect(String(stage.List)).toContain("$[0]");
    await stage.settle(() => stage.render(stage.newElement(), stage.session));
    stage.store.rows.push("b");
    await stage.fire("rows");
    expect(stage.texts("b")).toEqual(["a,b"]);
  });
});

const hydrating = inBothForms(named("react", "preact", "vue"));

describe.each(hydrating)("hydration in $name $major, $form", (framework) => {
  const stage = useStage(framework);

  test("a scope has the path that it had on a server, whose session is not new", async () => {
    const paths = [];
    const visit = (scope) => paths.push(scope.init("own").path);
    const modules = [1, 2].map(() => ({ probe: stage.probe("own", () => "text"), visit }));
    const server = stage.core.createSession();
    await stage.renderModulesOnServer(modules, server);
    const element = stage.newElement();
    element.innerHTML = await stage.renderModulesOnServer(modules, server);
    await stage.hydrateModules(element, modules, stage.session);
    expect(paths).toEqual(Array(3).fill(paths.slice(0, 2)).flat());
    expect(paths[0]).not.toBe(paths[1]);
  });

  test("gives no warning after early triggers on either side, and catches up", async () => {
    const views = [probe("rows"), stage.probe("rows", () => stage.rows)];
    const server = stage.core.createSession().init("rows");
    server.trigger("rows");
    const element = stage.newElement();
    element.innerHTML = await stage.renderOnServer(views, server);
    const paragraph = element.querySelector("p");
    stage.session.trigger("rows", "rows");
    await stage.hydrate(element, views, stage.session);
    expect(stage.texts("p")).toEqual(["2", "a"]);
    expect(element.querySelector("p")).toBe(paragraph);
  });
});

describe("Vue outside a component", () => {
  const stage = useStage(named("vue")[0]);

  test("a read-only ref lives as long as its effect scope", async () => {
    const scope = stage.effectScope();
    const count = scope.run(() => stage.session.run(() => stage.useWatch("rows")));
    await stage.fire("rows");
    expect([count.value, stage.isReadonly(count)]).toEqual([1, true]);
    scope.stop();
    expect(await stage.watchersOf("rows")).toBe(0);
  });
});

describe.each(named("svelte"))("Svelte $major outside a component", (framework) => {
  const stage = useStage(framework);

  test("a store uses the current session", async () => {
    const seen = [];
    stage.session.run(() => stage.watchStore("rows")).subscribe((count) => seen.push(count));
    await stage.fire("rows");
    expect(seen).toEqual([0, 1]);
  });
});

describe("Lit", () => {
  const stage = useStage(named("lit")[0]);

  test("an element catches up with a trigger made while it was detached", async () => {
    await stage.show([probe("rows")]);
    const view = document.querySelector("x-view");
    view.remove();
    await stage.fire("rows");
    await stage.settle(() => document.body.append(view));
    expect(stage.texts("p")).toEqual(["1"]);
  });
});
