// @vitest-environment happy-dom
import { describe, expect, test } from "vitest";
import { named } from "./load";
import { inBothForms, probe, useStage } from "./stage";

describe.each(inBothForms(named("react", "preact", "vue")))(
  "hydration in $name $major, $form",
  (framework) => {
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
  },
);
