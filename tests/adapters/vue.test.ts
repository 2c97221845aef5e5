// @vitest-environment happy-dom
// What Vue does in its own way.
import { describe, expect, test, vi } from "vitest";
import { inBothKinds, named } from "./load";
import { useStage } from "./stage";

const pause = () => new Promise((resolve) => setTimeout(resolve, 5));

describe.each(inBothKinds(named("vue")))("Vue, comparing: $compares", (framework) => {
  const stage = useStage(framework);
  const useRows = () =>
    (stage.useWatch ?? stage.useSnapshot)("rows", () => stage.rows, stage.session);
  async function load() {
    await pause();
    stage.rows.push("loaded");
    stage.session.trigger("rows");
  }

  test("the server renders what onServerPrefetch loaded", async () => {
    function setup() {
      const rows = useRows();
      stage.vue.onServerPrefetch(() => rows.value.length === 1 && load());
      return () => rows.value.join();
    }
    expect(await stage.renderToString(stage.vue.createSSRApp({ setup }))).toBe("a,loaded");
    expect(await stage.watchersOf("rows")).toBe(0);
  });

  test("an async setup can wait for its view to change", async () => {
    vi.spyOn(console, "info").mockImplementation(() => {});
    const { createApp, h, Suspense, watch } = stage.vue;
    async function setup() {
      const rows = useRows();
      await Promise.all([new Promise((resolve) => watch(rows, resolve)), load()]);
      return () => h("p", rows.value.join());
    }
    createApp({ render: () => h(Suspense, () => h({ setup })) }).mount(stage.newElement());
    await vi.waitFor(() => expect(stage.texts("p")).toEqual(["a,loaded"]));
  });

  test("two apps with their own idPrefix get other ids", () => {
    const ids = ["left", "right"].map((idPrefix) => {
      const setup = () =>
        (
          ({ ns }) =>
          () =>
            ns("input")
        )(stage.adapter.useScope("field"));
      const app = stage.vue.createApp({ setup });
      app.config.idPrefix = idPrefix;
      return app.mount(stage.newElement()).$el.textContent;
    });
    expect(ids).toEqual(["field-left-0-input", "field-right-0-input"]);
  });
});

describe.each(named("vue"))("Vue outside a component", (framework) => {
  const stage = useStage(framework);

  test("a read-only ref lives as long as its effect scope", async () => {
    const scope = stage.effectScope();
    const count = scope.run(() => stage.session.run(() => stage.useWatch("rows")));
    await stage.fire("rows");
    expect([count.value, stage.isReadonly(count)]).toEqual([1, true]);
    scope.stop();
    expect(await stage.watchersOf("rows")).toBe(0);
  });
});
