import { expect, test } from "vitest";
import { compile } from "../compile";

const adapters = [
  ["react", "useWatch", "useWatch(", ""],
  ["preact", "useWatch", "useWatch(", ""],
  ["vue", "useWatch", "useWatch(", ".value"],
  ["svelte", "watchStore", "get(watchStore(", ")"],
  ["solid", "createWatch", "createWatch(", "()"],
  ["angular", "injectWatch", "injectWatch(", "()"],
  ["lit", "WatchController", "new WatchController(null!, ", ".value"],
];

test("each adapter infers its value, and a misspelt flag fails to compile", () => {
  const files = adapters.map(([entry, name, before, after]) => [
    `${entry}.ts`,
    `import { createSession } from "gargoyle-flags";
    import { ${name} } from "gargoyle-flags/${entry}";
    import { get } from "svelte/store";
    const own = createSession({ data: { user: "ada" } }).init("own");
    const count: number = ${before}["rows", {}])${after};
    const names: string[] = ${before}"rows", () => ["a"])${after};
    ${before}"own", undefined, own)${after};
    ${before}"any", undefined, createSession())${after};
    const total: number = ${before}own.derive(() => 1))${after};
    const texts: string[] = ${before}() => ["a"], own)${after};
    // @ts-expect-error
    const wrongTotal: string = ${before}() => 1)${after};
    // @ts-expect-error
    ${before}() => 1, () => 2)${after};
    // @ts-expect-error
    const wrong: string = ${before}"rows")${after};
    // @ts-expect-error
    ${before}"rwos")${after};
    // @ts-expect-error
    ${before}"rows", undefined, own)${after};`,
  ]);
  const register = `import { createSession, defineStore } from "gargoyle-flags";
    import * as vue from "gargoyle-flags/vue";
    import { SessionProvider, useOn, useScope, useSession, useStore } from "gargoyle-flags/react";
    declare module "gargoyle-flags" { interface Register { flags: "rows" } }
    <SessionProvider session={createSession().init("rows")}>text</SessionProvider>;
    const scope = useScope("dialog").init("own");
    useOn(["own", "rows"], () => {}, { session: scope, once: true });
    vue.useOn("own", () => {}, { session: vue.useScope().init("own") });
    const size: number = useStore(defineStore("x", () => ({ size: 1 }))).size;
    // @ts-expect-error
    useOn("own", () => {});
    // @ts-expect-error
    useOn("onw", () => {}, { session: scope });
    // @ts-expect-error
    useOn("rwos", () => {});
    // @ts-expect-error
    useSession().trigger("rwos");`;
  expect(compile({ ...Object.fromEntries(files), "register.tsx": register })).toEqual([]);
});

test("each snapshot function infers a read-only value, and needs its read", () => {
  const files = adapters.map(([entry, watchName, watchCall, after]) => {
    const [name, before] = [watchName, watchCall].map((text) =>
      text.replace("watch", "snapshot").replace("Watch", "Snapshot"),
    );
    const code = `import { ${name} } from "gargoyle-flags/${entry}";
      import { get } from "svelte/store";
      const rows = [{ name: "a" }];
      const name: string = ${before}"rows", () => rows)${after}[0].name;
      // @ts-expect-error
      ${before}() => rows)${after}[0].name = "z";
      // @ts-expect-error
      ${before}"rows")${after};`;
    return [`${entry}.ts`, code];
  });
  expect(compile(Object.fromEntries(files))).toEqual([]);
});
