import { describe, expect, test } from "vitest";
import { named } from "../../adapters/load";
import { useStage } from "../../adapters/stage";
import { runInNode } from "../../node";

describe.each(named("vue"))("Vue with Pinia, on a server", (framework) => {
  const file = "../../integration/libraries/vue-with-pinia.js";
  const stage = useStage(framework, { server: true, file });

  test("a Pinia store that a router guard uses first leaves no listener", async () => {
    const useCounts = stage.pinia.defineStore("counts", () => {
      stage.adapter.useOn("rows", () => {});
      return { count: stage.useWatch("rows", () => stage.rows.length) };
    });
    const pinia = stage.pinia.createPinia();
    const app = stage.vue.createSSRApp({ setup: () => () => `${useCounts().count}` }).use(pinia);
    stage.adapter.provideSession(stage.session, app);
    expect(app.runWithContext(() => useCounts(pinia).count)).toBe(1);
    stage.rows.push("b");
    stage.session.trigger("rows");
    expect([await stage.renderToString(app), await stage.watchersOf("rows")]).toEqual(["2", 0]);
  });
});

test("in a test session with no DOM, a Pinia store of an app still listens", () => {
  const code = `import { testSession } from "gargoyle-flags/testing";
    import { useOn } from "gargoyle-flags/vue";
    import { createPinia, defineStore } from "pinia";
    import { createApp } from "vue";
    const session = testSession().init("rows");
    const pinia = createPinia();
    createApp({}).use(pinia);
    defineStore("log", () => (useOn("rows", () => console.log("heard")), {}))(pinia);
    session.trigger("rows");`;
  expect(runInNode(code)).toBe("heard");
});
