import { expect, test, vi } from "vitest";
import { attach, createLooseScope } from "../../src/internal/index";
import { setUp } from "../helpers";

test("a loose scope has its parent's flags, and its parent does not know of it", () => {
  const { session, fire } = setUp();
  const loose = createLooseScope(session, "row").init("own");
  const count = loose.derive(() => loose.watch(["a", "own"]));
  fire("a");
  expect([count(), loose.path, session.scope("row").path]).toEqual([1, "row", "row"]);
  session.dispose();
  expect([loose.disposed, createLooseScope(session, "late").disposed]).toEqual([false, true]);
});

test.each([
  attach,
  (scope) => scope.on("a", Date),
  (scope) => scope.observe(Date),
  (scope) => scope.onDispose(Date),
  (scope) => scope.scope(),
])("after %s, a loose scope ends with its parent, even through another loose scope", (start) => {
  const { session } = setUp();
  const outer = createLooseScope(session, "outer");
  const inner = createLooseScope(outer, "inner");
  start(inner);
  session.dispose();
  expect([outer.disposed, inner.disposed]).toEqual([true, true]);
});

test("the end of a loose scope leaves a sibling of the same path alone", () => {
  const { session } = setUp();
  const loose = createLooseScope(session, "row");
  attach(loose);
  session.scope("row");
  loose.dispose();
  expect(() => session.scope("row")).toThrow("already exists");
});

test("a loose scope's watchers do not run while the owner of its parent is waiting", () => {
  const { session, observe, watch, fire } = setUp();
  const listener = vi.fn();
  let parent;
  observe(() => void [watch("b"), (parent = session.scope())]);
  createLooseScope(parent, "row").on("a", listener);
  fire("a", "b");
  expect(listener).not.toHaveBeenCalled();
});
