// @vitest-environment happy-dom
import { describe, expect, test, vi } from "vitest";
import { inBothKinds, named } from "../../adapters/load";
import { useStage } from "../../adapters/stage";

const FIXTURE = { file: "../../integration/libraries/vue-with-pinia.js" };

describe.each(named("vue"))("Vue with Pinia", (framework) => {
  const stage = useStage(framework, FIXTURE);

  function createApp(component, create = stage.vue.createApp) {
    const heard = vi.fn();
    const useCounts = stage.pinia.defineStore("counts", () => {
      stage.adapter.useOn("rows", heard);
      return {
        listed: stage.useWatch("rows"),
        tracked: stage.useWatch(() => stage.core.watch("rows")),
      };
    });
    const pinia = stage.pinia.createPinia();
    const app = create(component(useCounts)).use(pinia);
    stage.adapter.provideSession(stage.session, app);
    return { app, heard, counts: () => useCounts(pinia) };
  }

  test.each([
    ["in setup", (use) => ({ setup: () => (use().tracked, () => null) })],
    [
      "in onMounted",
      (use) => ({ setup: () => (stage.vue.onMounted(() => use().tracked), () => null) }),
    ],
    [
      "by a page that never mounts",
      (use) => {
        vi.spyOn(console, "info").mockImplementation(() => {});
        const Page = { setup: () => (use().tracked, new Promise(() => {})) };
        return { render: () => stage.vue.h(stage.vue.Suspense, () => stage.vue.h(Page)) };
      },
    ],
  ])(
    "a store that is first used %s lives and ends with its own effect scope",
    async (_, component) => {
      const isShown = stage.vue.shallowRef(true);
      const { app, heard, counts } = createApp((use) => {
        const First = component(use);
        return { render: () => isShown.value && stage.vue.h(First) };
      });
      app.mount(stage.newElement());
      await stage.fire("rows");
      expect([counts().listed, counts().tracked]).toEqual([1, 1]);
      await stage.settle(() => (isShown.value = false));
      await stage.fire("rows");
      expect([counts().listed, counts().tracked, heard.mock.calls.length]).toEqual([2, 2, 2]);
      counts().$dispose();
      expect(await stage.watchersOf("rows")).toBe(0);
    },
  );

  test("on a server, a store leaves no watcher", async () => {
    const component = (use) => ({ setup: () => (use(), () => `count ${use().tracked}`) });
    const { app } = createApp(component, stage.vue.createSSRApp);
    expect(await stage.renderToString(app)).toBe("count 0");
    expect(await stage.watchersOf("rows")).toBe(0);
  });

  test("a read that throws before it watches is mended by the next trigger", async () => {
    let user = { name: "ada" };
    const scope = stage.effectScope();
    const name = scope.run(() =>
      stage.useWatch(() => user.name + stage.core.watch("rows"), stage.session),
    );
    expect(name.value).toBe("ada0");
    user = undefined;
    await stage.fire("rows");
    expect(() => name.value).toThrow(TypeError);
    user = { name: "grace" };
    await stage.fire("rows");
    expect(name.value).toBe("grace2");
  });
});

describe.each(inBothKinds(named("vue")))("Vue with Pinia, comparing: $compares", (framework) => {
  const stage = useStage(framework, FIXTURE);

  test("a Pinia store that returns a view is hydrated, and the view is no part of its state", async () => {
    const useList = stage.pinia.defineStore("list", () => ({
      rows: (stage.useWatch ?? stage.useSnapshot)("rows", () => stage.rows, stage.session),
      page: stage.vue.ref(1),
    }));
    const pinia = stage.pinia.createPinia();
    pinia.state.value = { list: { rows: ["from the server"], page: 2 } };
    const setup = () => (useList(), () => stage.vue.h("p", `${useList().rows} ${useList().page}`));
    stage.vue.createApp({ setup }).use(pinia).mount(stage.newElement());
    await stage.settle(() => {});
    stage.rows.push("loaded");
    await stage.fire("rows");
    expect(stage.texts("p")).toEqual(["a,loaded 2"]);
    expect(Object.keys(useList(stage.pinia.createPinia()).$state)).toEqual(["page"]);
  });
});
