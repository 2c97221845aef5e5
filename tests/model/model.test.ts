import fc from "fast-check";
import { expect, test } from "vitest";
import * as source from "gargoyle-flags";
import { createModel } from "./model";

// The build has other internal names than the source, so the two must not share their state.
delete globalThis[Symbol.for("gargoyle-flags")];
const built = await import("../../dist/index.js");

const numRuns = Number(process.env.MODEL_RUNS ?? 3000);
const seed = Number(process.env.MODEL_SEED ?? 1);

const index = fc.nat(5);
const name = fc.constantFrom("a", "b", "c", "a", "b", "private");
const names = fc.array(name, { minLength: 1, maxLength: 2 });
const rarely = fc.constantFrom(false, false, true);
const step = (kind, ...args) => fc.tuple(fc.constant(kind), index, ...args);
const list = (steps, maxLength) => fc.array(fc.oneof(...steps), { maxLength, size: "max" });
const often = (arbitrary, weight = 3) => ({ arbitrary, weight });

const reads = [often(step("watch", name)), often(step("read", index))];
const throws = step("throw");
const pureBody = list(
  [...reads, step("ifOdd", name, list([...reads, throws], 2), list(reads, 2))],
  3,
);
const actions = [
  often(step("trigger", names), 5),
  step("init", name),
  step("stop", index),
  step("scope"),
  step("dispose"),
  step("use", index),
  often(step("flush")),
  ...reads,
];

function steps(depth) {
  if (!depth) return [...actions, throws];
  const body = list(steps(depth - 1), 3);
  const cleanUp = fc.option(list(steps(0), 2), { freq: 2 });
  const options = fc.record({ sync: rarely, once: rarely, immediate: rarely });
  return [
    ...actions,
    often(step("on", names, options, body, cleanUp), 2),
    often(step("observe", pureBody, body, cleanUp)),
    often(step("derive", pureBody), 2),
    step("untrack", body),
    step("define", fc.constantFrom("x", "y"), body),
    step("ifOdd", name, body, body),
  ];
}

/** Carries out a program, and returns all that could be seen of it. */
function play(program, start) {
  const log = [];
  const noteError = (error) => log.push(`error ${error.code ?? error.message}`);
  const { session, untrack, defineStore } = start(noteError);
  for (const flag of ["a", "b", "c"]) session.init(flag);
  const scopes = [session];
  const stops = [];
  const getters = [];
  const stores = [];
  const storeScopes = new Set([session]);
  let ids = 0;
  // Bounded triggers end every loop before the library would cut it.
  let triggersLeft = 80;

  const watcher = (body, cleanUp) => {
    const id = ids++;
    return () => {
      log.push(`run ${id}`);
      perform(body);
      if (cleanUp) return () => void [log.push(`clean ${id}`), perform(cleanUp)];
    };
  };

  // A derived value reads only older ones, so none reads itself.
  function perform(body, readable = Infinity) {
    const operations = {
      init: (scope, flag) => scope.init(flag),
      trigger: (scope, flags) => triggersLeft-- > 0 && scope.trigger(...flags),
      watch: (scope, flag) => log.push(`count ${scope.watch(flag)}`),
      flush: (scope) => scope.flush(),
      scope: (scope) => scopes.push(scope.scope()),
      dispose: (scope) => storeScopes.has(scope) || scope.dispose(),
      use: (scope, which) => log.push(`store ${stores[which % stores.length]?.(scope)}`),
      define(_, id, inner) {
        const number = ids++;
        const setup = (scope) => {
          log.push(`set up ${number}`);
          // In front, so that the steps that follow are likely to use it.
          scopes.splice(1, 0, scope);
          storeScopes.add(scope);
          perform(inner);
          return number;
        };
        stores.push(defineStore(id, setup));
      },
      stop: (_, which) => stops[which % stops.length]?.(),
      read: (_, which) => log.push(getters[which % Math.min(readable, getters.length)]?.()),
      untrack: (_, inner) => untrack(() => perform(inner)),
      ifOdd: (scope, flag, odd, even) => perform(scope.watch(flag) % 2 ? odd : even, readable),
      on: (scope, flags, options, inner, cleanUp) =>
        stops.push(scope.on(flags, watcher(inner, cleanUp), options)),
      observe: (scope, first, inner, cleanUp) =>
        stops.push(scope.observe(watcher([...first, ...inner], cleanUp))),
      derive(scope, inner) {
        const id = getters.length;
        getters.push(scope.derive(() => (perform(inner, id), log.push(`derive ${id}`))));
      },
      throw() {
        throw new Error("thrown");
      },
    };
    for (const [kind, where, ...args] of body) {
      operations[kind](scopes[where % scopes.length], ...args);
    }
  }

  for (const each of [...program, ["flush", 0]]) {
    try {
      perform([each]);
    } catch (error) {
      log.push(`caught ${error.code ?? error.message}`);
    }
  }
  log.push(scopes.map((scope) => scope.disposed).join());
  session.dispose();
  return log;
}

const driving =
  ({ createSession, untrack, defineStore }, heard) =>
  (onError) => {
    const session = createSession();
    session.events.on("error", ({ error }) => onError(error));
    // While nobody hears triggers and runs, the core takes its fast paths.
    if (heard) session.events.on("*", () => {});
    return { session, untrack, defineStore };
  };

test(
  "random programs do just what the model does",
  { timeout: 60_000 + numRuns * 10 },
  async () => {
    const agrees = fc.asyncProperty(list(steps(2), 40), async (program) => {
      // Until the event loop turns, microtasks and the targets of weak references pile up.
      await new Promise(setImmediate);
      const expected = play(program, createModel);
      for (const heard of [false, true]) {
        expect(play(program, driving(source, heard))).toEqual(expected);
        expect(play(program, driving(built, heard))).toEqual(expected);
      }
    });
    await fc.assert(agrees, { numRuns, seed });
  },
);
