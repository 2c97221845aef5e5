import { reactive } from "vue";
import { describe, expect, test, vi } from "vitest";
import { createSession } from "gargoyle-flags";
import { setUp, thrownBy } from "../helpers";

test("scopes share the root's id, data and events, and have their own path", () => {
  const data = { user: "ada" };
  const root = createSession({ id: "one", data });
  const inner = root.scope("outer").scope("inner");
  expect([root.path, root.ns("x")]).toEqual(["", "x"]);
  expect([inner.id, inner.path, inner.ns("x")]).toEqual(["one", "outer-inner", "outer-inner-x"]);
  expect(inner.data).toBe(data);
  expect(inner.events).toBe(root.events);
  expect(createSession().id).not.toBe(createSession().id);
  expect(createSession().data).not.toBe(createSession().data);
});

describe("private flags", () => {
  test("own flags are private, and other names resolve to the nearest ancestor", () => {
    const { session, watch } = setUp();
    const outer = session.scope("outer").init("a", "own");
    outer.scope().trigger("a", "b", "own");
    expect([watch("a"), outer.watch("a"), watch("b")]).toEqual([0, 1, 1]);
    for (const outsider of [session, session.scope("sibling")]) {
      expect(thrownBy(() => outsider.watch("own")).code).toBe("UNKNOWN_FLAG");
      expect(thrownBy(() => outsider.watch("outer-own")).code).toBe("UNKNOWN_FLAG");
    }
  });

  test("an observer follows a name that a nearer scope takes over", () => {
    const { session, fire } = setUp();
    const child = session.scope();
    const seen = [];
    child.observe(() => seen.push(child.watch("a")));
    child.init("a");
    fire("a");
    fire("a");
    expect(seen).toEqual([0, 0]);
  });
});

describe("the ids of scopes", () => {
  test("live siblings cannot share one", () => {
    const { scope } = setUp();
    const first = scope("table");
    const error = thrownBy(() => scope("table"));
    expect(error.code).toBe("DUPLICATE_SCOPE");
    expect(error.message).toContain('"table"');
    expect(first.scope("table").path).toBe("table-table");
    first.dispose();
    scope("table");
    first.dispose();
    expect(thrownBy(() => scope("table")).code).toBe("DUPLICATE_SCOPE");
  });

  test("an id is free from the moment that its scope starts to end", () => {
    const { scope } = setUp();
    const first = scope("dialog");
    first.onDispose(() => scope("dialog"));
    first.dispose();
    expect(thrownBy(() => scope("dialog")).code).toBe("DUPLICATE_SCOPE");
  });

  test("a generated id is the same in every session, and avoids those in use", () => {
    const generated = createSession().scope().path;
    expect(createSession().scope().path).toBe(generated);
    const { scope } = createSession();
    expect(new Set([scope(generated).path, scope().path, scope().path]).size).toBe(3);
  });
});

describe("disposing a scope", () => {
  test("ends everything newest first, and leaves siblings alone", () => {
    const { session, fire, log, note } = setUp();
    const [ended, sibling] = [session.scope(), session.scope()];
    sibling.on("a", note("sibling"));
    ended.onDispose(note("first"));
    ended.observe(() => note("observer"));
    const child = ended.scope();
    child.onDispose(note("child"));
    child.on("a", note("never"));
    ended.onDispose(note("cancelled"))();
    ended.onDispose(note("last"));
    session.trigger("a");
    ended.dispose();
    ended.dispose();
    fire("a");
    expect(log).toEqual(["last", "child", "observer", "first", "sibling"]);
    expect([ended, child, sibling].map((each) => each.disposed)).toEqual([true, true, false]);
  });

  test("a clean-up that disposes the parent lets its own scope finish first", () => {
    const { session, log, note } = setUp();
    session.onDispose(note("parent"));
    const child = session.scope();
    child.onDispose(note("child"));
    child.onDispose(session.dispose);
    child.dispose();
    expect(log).toEqual(["child", "parent"]);
  });

  test("a clean-up that stops its scope's owner does not end that scope a second time", () => {
    const { session, observe, log, note } = setUp();
    const stop = observe(() => {
      session.observe(() => note("owned"));
      const child = session.scope();
      child.onDispose(note("child"));
      child.onDispose(() => stop());
    });
    session.dispose();
    expect(log).toEqual(["owned", "child"]);
  });

  test("a watcher that is being stopped finishes after a dispose that it causes", () => {
    const { observe, onDispose, dispose, log, note } = setUp();
    onDispose(note("older"));
    observe(() => (observe(() => dispose), note("stopping")))();
    expect(log).toEqual(["older", "stopping"]);
  });

  test("where the runtime has no Symbol.dispose, it has the key that compilers use", () => {
    vi.stubGlobal("Symbol", { for: Symbol.for });
    const session = createSession();
    vi.unstubAllGlobals();
    session[Symbol.for("Symbol.dispose")]();
    expect(session.disposed).toBe(true);
  });

  test("a using declaration disposes its scope", () => {
    const ended = vi.fn();
    {
      using session = createSession();
      session.onDispose(ended);
      expect(ended).not.toHaveBeenCalled();
    }
    expect(ended).toHaveBeenCalledOnce();
  });
});

describe("late calls on a disposed scope", () => {
  test("never throw, and start nothing", () => {
    const { session, fire, log, note } = setUp();
    const late = session.scope();
    late.dispose();
    late.init("x").trigger("x", "unknown", {});
    late.on(["a", "unknown"], note("listener"), { immediate: true })();
    late.on("a", note("listener"));
    late.observe(note("observer"));
    late.onDispose(note("at once"))();
    fire("a");
    expect(log).toEqual(["at once"]);
    expect(late.watch("unknown")).toBe(0);
    expect([late.scope("x").disposed, late.scope("x").disposed]).toEqual([true, true]);
  });

  test("a live ancestor's flag still fires, but not one that the scope had hidden", () => {
    const { session, init, on, flush, log, note } = setUp();
    const row = {};
    init(row);
    for (const flag of ["a", "b", row]) on(flag, note(flag));
    const dialog = session.scope().init("b");
    dialog.dispose();
    dialog.init("a").trigger("a", "b", row);
    flush();
    expect(log).toEqual(["a", row]);
  });
});

describe("a scope that replaces its sibling", () => {
  test("ends the live sibling first, if there is one", () => {
    const { scope, fire, log, note } = setUp();
    const copies = [1, 2, 3].map((copy) => {
      const own = scope("module", { replace: true });
      own.on("a", note(copy));
      return own;
    });
    fire("a");
    expect([log, copies.map((each) => each.disposed)]).toEqual([[3], [true, true, false]]);
  });

  test("needs an id, and options that are an object", () => {
    const { scope } = setUp();
    expect(thrownBy(() => scope(undefined, { replace: true })).code).toBe("INVALID_ARGUMENT");
    expect(thrownBy(() => scope("x", true)).code).toBe("INVALID_ARGUMENT");
  });
});

test("a session is not plain data, so Vue does not proxy it", () => {
  const { session } = setUp();
  expect(reactive({ session }).session).toBe(session);
});

test("no random number is drawn until the id is read", () => {
  const random = vi.spyOn(Math, "random");
  const root = createSession().init("a");
  const child = root.scope();
  child.trigger("a");
  expect(random).not.toHaveBeenCalled();
  expect([child.id, { ...child }.id]).toEqual([root.id, root.id]);
  expect(random).toHaveBeenCalledOnce();
  random.mockRestore();
});

test("a scope ends though a derived value was collected and is still on its list", () => {
  const { session } = setUp();
  const ended = vi.fn();
  session.derive(Date);
  session.onDispose(ended);
  const deref = vi.spyOn(WeakRef.prototype, "deref").mockReturnValueOnce(undefined);
  session.dispose();
  deref.mockRestore();
  expect(ended).toHaveBeenCalledOnce();
});
