// @vitest-environment happy-dom
// What Solid does in its own way.
import { describe, expect, test } from "vitest";
import { inBothKinds, named } from "./load";
import { useStage } from "./stage";

describe.each(inBothKinds(named("solid 1")))("Solid 1, comparing: $compares", (framework) => {
  const stage = useStage(framework);

  test("a trigger is heard while Suspense is first pending", async () => {
    const count = stage.mountSuspended(stage.newElement(), stage.session, () =>
      stage.core.watch("rows"),
    );
    await stage.fire("rows");
    expect(count()).toBe(1);
  });
});
