// The graph's tests need Mermaid's parser, and are in tests/integration.
import { expect, test } from "vitest";
import { createSession } from "gargoyle-flags";
import { guard, inspect } from "gargoyle-flags/debug";

test("unwatched and untriggered say why something did not run", () => {
  const session = createSession().init("early", "lost", "heard", "derived", "silent", "unused");
  const { on, observe, derive, watch, trigger } = session;
  trigger("early");
  on(["early", "heard"], () => {});
  observe(derive(() => watch(["derived", "silent"])));
  guard(session, ["lost", "unused"], () => 1);
  const { unwatched, untriggered } = inspect(session);
  trigger("lost", "lost", "heard", "derived");
  on("lost", () => {});
  expect([unwatched(), untriggered()]).toEqual([["lost"], ["silent"]]);
});
