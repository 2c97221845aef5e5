// @vitest-environment happy-dom
import { describe, expect, test, vi } from "vitest";
import { frameworks, named } from "./load";
import { probe, useStage } from "./stage";

describe("Vue with Pinia", () => {
  const stage = useStage(named("vue")[0]);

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

describe.each(named("angular"))("Angular $major", (framework) => {
  const stage = useStage(framework);

  test("a function makes a session for each injector, which ends with it", () => {
    const { createEnvironmentInjector, runInInjectionContext } = stage.angular;
    const providers = [stage.provideSession(() => stage.core.createSession())];
    const injectors = [1, 2].map(() =>
      createEnvironmentInjector(providers, stage.angular.Injector.NULL),
    );
    const sessions = injectors.map((each) => runInInjectionContext(each, stage.injectSession));
    expect(runInInjectionContext(injectors[1], stage.injectSession)).toBe(sessions[1]);
    injectors[0].destroy();
    expect(sessions.map((session) => session.disposed)).toEqual([true, false]);
  });
});

describe.each(frameworks.filter(({ name }) => name !== "lit"))(
  "with no session, $name $major",
  (framework) => {
    const stage = useStage(framework);

    test("each provider makes one, and ends it with its stores", async () => {
      const ended = vi.fn();
      const store = stage.core.defineStore("own", (own) => (own.onDispose(ended), own.init("own")));
      const sessions = new Set();
      const view = probe(() => store().watch("own"), undefined, {
        afterWatch: ({ useSession }) => sessions.add(useSession()),
      });
      const unmounts = [
        await stage.mountOwn(stage.newElement(), view),
        await stage.mountOwn(stage.newElement(), view),
      ];
      const [first, second] = sessions;
      await stage.settle(() => first.trigger("own"));
      expect(stage.texts("p")).toEqual(["1", "0"]);
      await unmounts[0]();
      expect([first.disposed, second.disposed, ended.mock.calls.length]).toEqual([true, false, 1]);
    });
  },
);

describe("Vue's own sessions", () => {
  const stage = useStage(named("vue")[0]);

  test("that of a component ends after a server's render, and that of an app at its unmount", async () => {
    let session;
    const view = probe(() => session.disposed, undefined, {
      afterWatch: ({ useSession }) => (session = useSession()),
    });
    expect([await stage.renderOwnOnServer(view), session.disposed]).toEqual([
      expect.stringContaining("false"),
      true,
    ]);
    const app = stage.vue.createApp({ render: () => null });
    session = stage.adapter.provideSession(undefined, app);
    app.mount(stage.newElement());
    expect(session.disposed).toBe(false);
    app.unmount();
    expect(session.disposed).toBe(true);
  });
});
