import { afterEach, beforeAll, beforeEach, expect, onTestFinished, vi } from "vitest";
import { load } from "./load";

export const probe = (flags, read?, rest = {}) => ({
  flags,
  read,
  show: vi.fn(String),
  afterWatch() {},
  ...rest,
});

export const inBothForms = (frameworks) =>
  frameworks.flatMap((each) => ["listed", "function-first"].map((form) => ({ ...each, form })));

const reused = {};

/** A page can define each custom element only once, and Angular is slow to start. */
async function loadOrReuse(framework, options) {
  const { name, major, compares } = framework;
  if (name !== "lit" && name !== "angular") return load(framework, options);
  const key = JSON.stringify([name, major, compares, options]);
  reused[key] ??= {
    fixture: await load(framework, options),
    compiler: globalThis.ng?.ɵcompilerFacade,
  };
  // Angular finds its compiler in a global, which another major may have replaced since.
  if (name === "angular") globalThis.ng.ɵcompilerFacade = reused[key].compiler;
  return reused[key].fixture;
}

/** Loads a framework for a suite. Each test gets a session and a store, and may log no warning. */
export function useStage(framework, options?) {
  const stage = {
    /** A probe in the suite's form. In the function-first one, the arguments move up by one. */
    probe(flags, read?, rest = {}) {
      if (framework.form !== "function-first") return probe(flags, read, rest);
      const watchAndRead = () => {
        const count = stage.core.watch(flags);
        return read ? read() : count;
      };
      return { ...probe(watchAndRead, rest.session, rest), ownRead: read };
    },
    texts: (selector) =>
      [...document.querySelectorAll(selector)].map((element) => element.textContent),
    newElement: () => document.body.appendChild(document.createElement("div")),
    show: (probes, ...rest) => stage.mount(stage.newElement(), probes, stage.session, ...rest),
    /** Views that are left mounted would slow down the diagnosis of every later test. */
    showMany: async (probes) => onTestFinished(await stage.show(probes)),
    fire: (...flags) => stage.settle(() => stage.session.trigger(...flags)),
    /** Counts the watchers of a flag, by how many runs its trigger causes. */
    async watchersOf(flag) {
      let runs = 0;
      stage.session.events.on("run", () => runs++);
      await stage.settle(() => [stage.session.trigger(flag), stage.session.flush()]);
      return runs;
    },
  };
  const warnings = [];

  beforeAll(async () => {
    Object.assign(stage, await loadOrReuse(framework, options));
  });
  beforeEach(() => {
    stage.session = stage.core.createSession().init("rows", "other");
    stage.rows = ["a"];
    stage.warnings = warnings;
    for (const level of ["warn", "error"]) {
      vi.spyOn(console, level).mockImplementation((...args) => warnings.push(args));
    }
  });
  afterEach(() => {
    globalThis.document?.body.replaceChildren();
    vi.restoreAllMocks();
    expect(warnings.splice(0)).toEqual([]);
  });
  return stage;
}

/** Holds `diagnose` to silence at the end of each test of a suite, which must leave its views fresh. */
export function expectNoDiagnosis(stage) {
  let diagnosis;
  // Not on its timer, whose reads some tests would count.
  beforeEach(() => void (diagnosis = stage.diagnose(stage.session, { every: 1e9 })));
  afterEach(() => {
    diagnosis.check();
    diagnosis.stop();
  });
}
