import { describe, expect, test } from "vitest";
import { compile } from "../compile";

const imports = `import { createSession, getSession, init, on, trigger, watch, type Session } from "gargoyle-flags";`;
const errorsOf = (code, options?) => compile({ "app.ts": imports + code }, options);

describe("a session knows its names", () => {
  test("a misspelt flag gets a message that shows the right ones", () => {
    expect(errorsOf(`createSession().init("rows", "filter").trigger("rwos");`)).toEqual([
      `app.ts:1: Argument of type '"rwos"' is not assignable to parameter of type 'Flags<"rows" | "filter">'.`,
    ]);
  });

  test("what must compile does, and what must not does not", () => {
    const errors = errorsOf(`
      const session = createSession({ data: { user: "ada" } }).init("a", "b");
      const child = session.scope("child").init(["own"]);
      const user: string = child.data.user;
      const count: number = child.watch(["a", "own"]);
      const stop: () => void = child.watch("a", async () => {}, { once: true });
      const value: string = child.derive(() => "x")();
      const wide: Session = child;
      wide.scope().init("mine").trigger("mine", "an ancestor's");
      createSession().trigger("anything");
      createSession().init({}).trigger("anything");
      const row = { id: 1 };
      session.init(row, new Map(), new Uint8Array()).trigger("a", row);
      class Row { constructor() { init(this).trigger(this); session.init(this).trigger("a"); session.trigger(this); } }
      const generic = <T extends object>(row: T) => session.watch(row);
      trigger("anything");

      // @ts-expect-error
      init("a", "b").trigger("c");
      // @ts-expect-error
      session.trigger("own");
      // @ts-expect-error
      session.watch(["a", "c"]);
      // @ts-expect-error
      session.on(["a", "c"] as const, () => {});
      // @ts-expect-error
      session.init(row, "d", ["e", row]).trigger("c");
      // @ts-expect-error
      session.trigger("a", { payload: 1 });
      // @ts-expect-error
      session.watch(() => {});
      // @ts-expect-error
      session.on("a", (payload: string) => {});
      // @ts-expect-error
      session.data.missing;`);
    expect(errors).toEqual([]);
  });

  test("using compiles where the lib has it", () => {
    const lib = ["lib.esnext.d.ts", "lib.dom.d.ts"];
    expect(errorsOf(`{ using scope = createSession().scope(); }`, { lib })).toEqual([]);
  });
});

test("one declaration types the top-level functions", () => {
  const errors = errorsOf(`
    declare module "gargoyle-flags" { interface Register { flags: "a" | "b" } }
    init("a").trigger("b");
    on(["a", {}], () => trigger("b"));
    getSession().scope().init("own").trigger("own", "a");
    createSession().trigger("anything");
    // @ts-expect-error
    init("c");
    // @ts-expect-error
    trigger("c");
    // @ts-expect-error
    watch(["c"]);
    // @ts-expect-error
    on("c", () => {});
    // @ts-expect-error
    getSession().trigger("c");`);
  expect(errors).toEqual([]);
});

test("a store's session takes the registered names beside its own", () => {
  const errors = errorsOf(`
    import { defineStore, type NewSession } from "gargoyle-flags";
    declare module "gargoyle-flags" { interface Register { flags: "filter" } }
    defineStore("stats", (session) => {
      session.init("stats").on(["filter", "stats"], () => {});
      // @ts-expect-error
      session.init("stats").on("fliter", () => {});
    });
    defineStore("annotated", (session: NewSession) => session.init("own").trigger("own"));
    defineStore("wide", (session: Session) => session.trigger("any"));`);
  expect(errors).toEqual([]);
});

test("without Register, a store's session takes only its own names, and events is mitt's", () => {
  const errors = errorsOf(`
    import { defineStore, type SessionEvents } from "gargoyle-flags";
    import mitt, { type Emitter } from "mitt";
    // @ts-expect-error
    defineStore("stats", (session) => session.init("stats").trigger("other"));
    const theirs: Emitter<SessionEvents> = createSession().events;
    const ours: Session["events"] = mitt<SessionEvents>();`);
  expect(errors).toEqual([]);
});
