// @vitest-environment happy-dom
// What Angular does in its own way.
import { describe, expect, test } from "vitest";
import { named } from "./load";
import { useStage } from "./stage";

describe.each(named("angular"))("Angular $major", (framework) => {
  const stage = useStage(framework);

  test("a root service that a child's provider makes first gets the app's session", () => {
    const { createEnvironmentInjector, inject, Injector, runInInjectionContext } = stage.angular;
    const SERVICE = new stage.angular.InjectionToken("service");
    const app = createEnvironmentInjector(
      [stage.provideSession(stage.session), { provide: SERVICE, useFactory: stage.injectSession }],
      Injector.NULL,
    );
    const child = createEnvironmentInjector(
      [stage.provideSession(() => inject(SERVICE).scope("child"))],
      app,
    );
    expect(runInInjectionContext(child, stage.injectSession).path).toBe("child");
    expect(app.get(SERVICE)).toBe(stage.session);
  });
});
