// A library that is built on this one can emit its own declarations.
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ts } from "./typescript";

/** As pnpm does it: the app can reach neither mitt nor a file that is not an entry. */
function install() {
  const folder = mkdtempSync(join(tmpdir(), "gargoyle-flags-pnpm-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const store = join(folder, "node_modules/.pnpm/gargoyle-flags/node_modules");
  const filter = (path) => !/\.(c?js|map)$/.test(path);
  for (const name of ["dist", "package.json"])
    cpSync(name, join(store, "gargoyle-flags", name), { recursive: true, filter });
  cpSync("node_modules/mitt", join(store, "mitt"), { recursive: true });
  symlinkSync(join(store, "gargoyle-flags"), join(folder, "node_modules/gargoyle-flags"));
  for (const peer of [
    "@types/react",
    "preact",
    "vue",
    "svelte",
    "solid-js",
    "@angular/core",
    "lit",
  ]) {
    mkdirSync(dirname(join(folder, "node_modules", peer)), { recursive: true });
    symlinkSync(resolve("node_modules", peer), join(folder, "node_modules", peer));
  }
  return folder;
}

const ENTRIES =
  "react preact vue svelte solid angular lit testing debug devtools node bridge redis";

/** A copy of a function with another type, so that the compiler must spell out its signature. */
const SPELL_OUT = `
  declare function spellOut<Args extends unknown[], Result>(fn: (...args: Args) => Result): { args: Args; result: Result };`;

const FILES = {
  "main.ts": `import { createSession, defineStore, getSession, init, snapshot } from "gargoyle-flags";
    export const { init: initOwn, events } = createSession();
    export const spread = { ...createSession(), ...events };
    export const typed = { ...init("a") };
    export const { on, off, emit, all } = getSession().events;
    export const store = defineStore("store", (session) => ({ session, ...session.init("a") }));
    export const copyOf = <Value,>(value: Value) => snapshot({ rows: [value], byId: new Map<string, Value>() });
    export const initAll = <const Names extends string[]>(...names: Names) => createSession().init(...names);`,
  "hooks.ts": `import { useOn, useScope, useSession, useSnapshot, useWatch } from "gargoyle-flags/react";
    import { SnapshotController, WatchController } from "gargoyle-flags/lit";
    import { bridge } from "gargoyle-flags/bridge";
    import { redisChannel } from "gargoyle-flags/redis";
    ${SPELL_OUT}
    export const useSessions = () => [useSession(), useScope()] as const;
    export const useRows = <Value,>(read: () => Value) => useSnapshot(read);
    export const bound = [useOn<"a">, useWatch<number>, useSnapshot<number>, WatchController<string>] as const;
    export const signatures = [spellOut(useOn), spellOut(useWatch), spellOut(bridge), spellOut(redisChannel)] as const;
    export const mixin = () => new SnapshotController(null!, () => 1);`,
  ...Object.fromEntries(
    ENTRIES.split(" ").map((name) => [
      `${name}.ts`,
      `import * as entry from "gargoyle-flags/${name}"; export const all = { ...entry };`,
    ]),
  ),
};

test("every type that a user's declarations infer can be named, under pnpm too", () => {
  const folder = install();
  const paths = Object.entries(FILES).map(([name, code]) => {
    writeFileSync(join(folder, name), code);
    return join(folder, name);
  });
  const program = ts.createProgram(paths, {
    strict: true,
    declaration: true,
    skipLibCheck: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  });
  const messages = ts
    .getPreEmitDiagnostics(program)
    .map(
      ({ file, messageText }) =>
        `${file?.fileName} ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    );
  expect(messages).toEqual([]);
});
