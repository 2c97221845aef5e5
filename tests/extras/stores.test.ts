import { describe, expect, test, vi } from "vitest";
import { createSession, defineStore, getSession, on, trigger, watch } from "gargoyle-flags";
import { inspect } from "gargoyle-flags/debug";
import { withSession } from "gargoyle-flags/node";
import { testSession } from "gargoyle-flags/testing";
import { compile } from "../compile";
import { collectErrors, nextTask, setUp, thrower, thrownBy } from "../helpers";

const defineCart = () =>
  defineStore("cart", (session) => {
    const { derive, trigger, watch } = session.init("cart");
    const items = [];
    return {
      total: derive(() => (watch("cart"), items.length)),
      add: () => (items.push(1), trigger("cart")),
    };
  });

describe("one store for each session", () => {
  test("setup runs at the first call for a session, and scopes share its result", () => {
    const setup = vi.fn(() => undefined);
    const store = defineStore("x", setup);
    expect(setup).not.toHaveBeenCalled();
    const session = createSession();
    for (const each of [session.scope(), session, createSession()]) store(each);
    expect(setup).toHaveBeenCalledTimes(2);
  });

  test("with no argument, each test and each request gets its own", async () => {
    const cart = defineCart();
    async function visit(items) {
      while (items--) await nextTask(cart().add());
      return cart().total();
    }
    const requests = [3, 1, 2].map((items) => withSession(createSession(), () => visit(items)));
    expect(await Promise.all(requests)).toEqual([3, 1, 2]);
    for (const items of [2, 1]) {
      using session = testSession();
      expect([await visit(items), session.watch("cart")]).toEqual([items, items]);
    }
  });

  test("bad arguments get INVALID_ARGUMENT", () => {
    const store = defineCart();
    const calls = [
      () => defineStore("", Date),
      () => defineStore(Date),
      () => defineStore("x", {}),
    ];
    for (const call of [...calls, () => store({}), () => store(null), () => store("id")]) {
      expect(thrownBy(call).code).toBe("INVALID_ARGUMENT");
    }
  });

  test("its type is inferred, and its session is typed like a new one", () => {
    const code = `import { createSession, defineStore, snapshot, throttle } from "gargoyle-flags";
      declare module "gargoyle-flags" { interface Register { flags: "rows" } }
      const store = defineStore("cart", (session) => {
        const { trigger } = session.init("cart");
        // @ts-expect-error
        trigger("crat");
        return { items: [{ price: 1, at: new Date(), tags: new Set(["a"]) }], session };
      });
      const price: number = store(createSession({ data: { a: 1 } }).init("a").scope("x", { replace: true })).items[0].price;
      const copy = snapshot(store());
      copy.items[0].at.getTime();
      copy.session.on("any", throttle(5, () => {}));
      // @ts-expect-error
      copy.items[0].price = 2;
      // @ts-expect-error
      copy.items[0].tags.add("b");
      // @ts-expect-error
      store().missing;`;
    expect(compile({ "app.ts": code })).toEqual([]);
  });
});

describe("a store's setup", () => {
  test("has its session current, and is neither tracked nor owned by its first caller", () => {
    const { session, scope, fire, log, note } = setUp({ id: "app", data: { user: "ada" } });
    const store = defineStore("x", (given) => {
      watch("a");
      on("b", note("heard"));
      return [given === getSession(), given.id, given.data.user, given.ns("name")];
    });
    const child = scope("child").init("b");
    const observer = vi.fn(() => void store());
    child.observe(observer);
    fire("a");
    child.dispose();
    fire("b");
    expect(store(session)).toEqual([true, "app", "ada", "name"]);
    expect([observer.mock.calls.length, log]).toEqual([1, ["heard"]]);
  });

  test("its flags are the session's, its scopes' flags are private, and their ids are unique", () => {
    const session = createSession();
    const [first, second] = ["x", "y"].map((id) =>
      defineStore(id, (own) => own.init("shared").scope().init("own"))(session),
    );
    first.trigger("shared", "own");
    expect([session.watch("shared"), second.watch("own")]).toEqual([1, 0]);
    expect(thrownBy(() => session.watch("own")).code).toBe("UNKNOWN_FLAG");
    expect(new Set([first.path, second.path, session.scope().path]).size).toBe(3);
  });

  test("what it starts ends with the session, before the stores that it uses", () => {
    const { session, log, note } = setUp();
    const inner = defineStore("inner", (own) => own.onDispose(note("inner")));
    const outer = defineStore("outer", (own) => {
      own.scope().onDispose(note("outer"));
      own.on("a", function save() {});
      return (inner(), own);
    });
    const own = outer(session);
    expect(inspect(session).graph()).toContain("save");
    own.dispose();
    expect([log, session.disposed, outer(session)]).toEqual([["outer", "inner"], true, own]);
  });

  test("on a disposed session, it starts nothing", () => {
    const session = createSession();
    session.dispose();
    const observer = vi.fn();
    defineStore("x", (own) => own.observe(observer))(session);
    expect([defineCart()(session).total(), observer.mock.calls]).toEqual([0, []]);
  });

  test("a setup that needs its own store throws LOOP with the ids, each time", () => {
    const session = createSession();
    const done = defineCart();
    const user = defineStore("user", () => [done(), team()]);
    const team = defineStore("team", () => user());
    expect(thrownBy(() => user(session))).toMatchObject({
      code: "LOOP",
      message: expect.stringContaining(": user → team → user."),
    });
    expect(() => team(session)).toThrow("team → user → team");
  });

  test("after a throw, what it started has ended, and the next call tries again", () => {
    const { session, fire, log, note } = setUp();
    const finish = vi.fn(() => "made").mockImplementationOnce(thrower("boom"));
    const store = defineStore("x", (own) => (own.scope("own").on("a", note("heard")), finish()));
    expect(thrownBy(() => store(session))).toBe("boom");
    expect(store(session)).toBe("made");
    fire("a");
    expect(log).toEqual(["heard"]);
  });
});

test("a new definition ends all that the old one started, and keeps the flags", () => {
  const { session, fire, log, note } = setUp();
  const define = (version) =>
    defineStore("x", (own) => {
      own
        .init("own")
        .scope("child")
        .on("own", note(`setup ${version}`));
      return { version, listen: () => own.on("own", note(`later ${version}`)) };
    });
  const old = define(1);
  old(session).listen();
  session.on("own", note("outside"));
  session.run(() => trigger("own"));
  const newer = define(2);
  expect([old, newer, old].map((store) => store(session).version)).toEqual([1, 2, 2]);
  fire("own");
  expect([log, session.watch("own")]).toEqual([["outside", "setup 2"], 2]);
});

test("a clean-up that uses its own store gets the old one at a hot reload, and starts no other", () => {
  const { session, log } = setUp();
  const errors = collectErrors(session);
  const define = (finish) => {
    const store = defineStore("x", (own) => (own.onDispose(() => log.push(store())), finish()));
    return store;
  };
  define(() => "old")(session);
  expect(define(() => "new")(session)).toBe("new");
  const failing = vi.fn(thrower("boom"));
  expect(thrownBy(() => define(failing)(session))).toBe("boom");
  expect([log, failing.mock.calls.length, errors[0].code]).toEqual([["old", "new"], 1, "LOOP"]);
});
