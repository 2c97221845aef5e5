import { afterEach, describe, expect, test } from "vitest";
import * as top from "gargoyle-flags";
import { runInNode, setUp, thrower } from "../helpers";

const { createSession, getSession } = top;
afterEach(() => getSession().dispose());

test("the main entry exports what the manual lists", () => {
  expect(Object.keys(top).sort().join(" ")).toBe(
    "createSession debounce defineStore derive flush getSession init latest observe on perFrame snapshot throttle trigger untrack watch whenIdle",
  );
});

describe("the current session", () => {
  test("the top-level functions share a default session", () => {
    expect(top.init("rows")).toBe(getSession());
    const seen = [];
    const double = top.derive(() => top.watch("rows") * 2);
    top.observe(() => seen.push(double()));
    top.on("rows", () => seen.push("on"), { once: true });
    top.watch("rows", () => seen.push("watch"));
    top.trigger("rows");
    top.flush();
    expect(seen).toEqual([0, 2, "on", "watch"]);
  });

  test("a disposed default session is replaced", () => {
    const old = getSession();
    old.dispose();
    expect(getSession()).not.toBe(old);
  });

  test("run, watchers, clean-ups and derived values each make their own scope current", () => {
    const { session, fire, log } = setUp();
    const outside = getSession();
    const child = session.scope("child");
    const notePath = () => void log.push(getSession().path);
    child.run(() => top.untrack(notePath));
    child.derive(notePath)();
    child.observe(() => notePath)();
    child.on("a", notePath);
    createSession().run(() => fire("a"));
    expect(log).toEqual(["child", "child", "child", "child"]);
    expect(() => child.run(thrower("x"))).toThrow();
    expect(getSession()).toBe(outside);
  });

  test("run returns the result, and goes on tracking", () => {
    const { observe, scope, fire } = setUp();
    const seen = [];
    observe(() => seen.push(scope().run(() => top.watch("a"))));
    fire("a");
    expect(seen).toEqual([0, 1]);
  });
});

test.each([
  ["esm", "cjs"],
  ["cjs", "esm"],
])("%s and %s copies act as one", (first, second) => {
  const output = runInNode(`
    import { createRequire } from "node:module";
    import * as esm from "gargoyle-flags";
    const cjs = createRequire(process.cwd() + "/")("gargoyle-flags");
    const [one, two] = [${first}, ${second}];
    const seen = [one.init !== two.init, one.init("a", "b") === two.getSession()];
    const foreign = two.createSession().init("c");
    const count = foreign.derive(() => one.watch("c"));
    one.observe(() => seen.push([two.watch("a"), two.untrack(() => one.watch("b")), count()]));
    one.on("b", () => two.trigger("a"), { once: true });
    for (const flag of ["b", "b"]) { two.trigger(flag); two.flush(); }
    foreign.trigger("c");
    await null;
    console.log(JSON.stringify(seen));`);
  expect(output).toBe("[true,true,[0,0,0],[1,1,0],[1,2,1]]");
});

test("a top-level derived value follows each default session after a dispose", () => {
  const rows = top.defineStore("rows", () => []);
  top.init("rows");
  const text = top.derive(() => (top.watch("rows"), rows().join()));
  const seen = [];
  for (const user of ["ada", "grace"]) {
    top.init("rows");
    top.observe(() => seen.push(text()));
    rows().push(user);
    top.trigger("rows");
    top.flush();
    getSession().dispose();
  }
  expect(seen).toEqual(["", "ada", "", "grace"]);
  // Inside another session, and before any new default has been made.
  expect(() => createSession().run(text)).toThrow('Unknown flag "rows"');
});

test.each([true, false])(
  "at a sign-out, the clean-ups get that user's top-level derived value (read before: %s)",
  (isReadBefore) => {
    const rows = top.defineStore("rows", () => []);
    const text = top.derive(() => (top.watch("rows"), rows().join()));
    const saved = [];
    const save = () => void saved.push(text());
    for (const user of ["ada", "grace"]) {
      const session = top.init("rows");
      rows().push(user);
      session.onDispose(save);
      session.scope().onDispose(save);
      // This makes the next default session, while the older clean-ups have yet to run.
      session.onDispose(() => expect(() => createSession().run(text)).toThrow("Unknown flag"));
      session.onDispose(save);
      if (isReadBefore) text();
      session.dispose();
    }
    expect(saved).toEqual(["ada", "ada", "ada", "grace", "grace", "grace"]);
  },
);
