// @vitest-environment happy-dom
// The diagnosis with no session sees every view of this file, so each test unmounts its own.
import { describe, expect, onTestFinished, test } from "vitest";
import { thrownBy } from "../thrown";
import { comparing, frameworks, named } from "./load";
import { probe, useStage } from "./stage";

describe.each([...frameworks, ...comparing(frameworks)])(
  "the whole page in $name $major, comparing: $compares",
  (framework) => {
    const stage = useStage(framework);
    function start() {
      const diagnosis = stage.diagnose({ write() {} });
      onTestFinished(diagnosis.stop);
      onTestFinished(stage.session.dispose);
      return diagnosis;
    }

    test.each(["before", "after"])(
      "started %s the mount, it finds a push, and says where",
      async (when) => {
        const early = when === "before" && start();
        const length = stage.session.derive(() => (stage.session.watch("rows"), stage.rows.length));
        const unmount = await stage.show([probe("rows", () => stage.rows), probe(length)]);
        const { check } = early || start();
        check();
        stage.rows.push("b");
        const messages = thrownBy(check).problems.map(({ message }) => message);
        await unmount();
        expect(messages).toEqual([
          expect.stringContaining("() => stage.rows"),
          expect.stringMatching(/derive\(.*stage\.rows\.length/),
        ]);
        // These tell a component only by the stack, which is taken only while a diagnosis runs.
        const needsStack =
          framework.name === "svelte" || (framework.name === "solid" && framework.major > 1);
        if (early || !needsStack) expect(messages[0]).toMatch(/^In (View\d*|<[\w-]+>), /);
      },
    );
  },
);

describe.each(named("vue"))("Vue's KeepAlive", (framework) => {
  const stage = useStage(framework);

  test("a view that is put aside is not checked until it is back", async () => {
    const { createApp, h, KeepAlive, onActivated, shallowRef } = stage.vue;
    const length = stage.session.derive(() => (stage.session.watch("rows"), stage.rows.length));
    function setup() {
      const views = [
        stage.useWatch("rows", () => stage.rows, stage.session),
        stage.useWatch(length, stage.session),
      ];
      onActivated(() => stage.session.trigger("rows"));
      return () => h("p", views.map(({ value }) => value).join());
    }
    const [Inner, isShown] = [{ setup }, shallowRef(true)];
    const Page = { render: () => h(Inner) };
    const app = createApp({ render: () => h(KeepAlive, [isShown.value ? h(Page) : h("i")]) });
    await stage.settle(() => app.mount(stage.newElement()));
    const { check, stop } = stage.diagnose({ write() {} });
    onTestFinished(() => void [stop(), app.unmount()]);
    await stage.settle(() => (isShown.value = false));
    stage.rows.push("b");
    check();
    await stage.settle(() => (isShown.value = true));
    check();
    stage.rows.push("c");
    expect(thrownBy(check).problems).toHaveLength(2);
  });
});

// Angular mounts only after an await, so it cannot be inside a watcher here.
const mountsAtOnce = frameworks.filter(({ name }) => name !== "angular");

describe.each([...mountsAtOnce, ...comparing(named("react", "lit"))])(
  "with no provider, inside a scope, $name $major, comparing: $compares",
  (framework) => {
    const stage = useStage(framework);

    test("a view finds that scope's flags, and outlives it", async () => {
      const { core } = stage;
      onTestFinished(core.init("page").dispose);
      const dialog = core.getSession().scope().init("own");
      const diagnosis = stage.diagnose({ every: 1e9 });
      onTestFinished(diagnosis.stop);
      let text = "old";
      const views = [probe("page", () => text), probe(() => core.watch("page"))];
      if (!/react/.test(framework.name)) views.push(probe("own", () => "own"));
      onTestFinished(await dialog.run(() => stage.mount(stage.newElement(), views)));
      dialog.dispose();
      diagnosis.check();
      text = "new";
      await stage.settle(() => core.trigger("page"));
      expect(stage.texts("p").slice(0, 2)).toEqual(["new", "1"]);
    });
  },
);
