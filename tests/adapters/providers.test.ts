// @vitest-environment happy-dom
import { describe, expect, test, vi } from "vitest";
import { frameworks, named } from "./load";
import { probe, useStage } from "./stage";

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

describe.each(named("vue"))("Vue's own sessions", (framework) => {
  const stage = useStage(framework);

  test("a component's session ends after a server's render, and an app's at its unmount", async () => {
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
