import { describe, expect, test, vi } from "vitest";
import { untrack } from "gargoyle-flags";
import { collectGarbage } from "../collect-garbage";
import { setUp, thrownBy } from "../helpers";

describe("observe", () => {
  test("depends on exactly what its last run watched", () => {
    const { observe, watch, fire } = setUp();
    const observer = vi.fn(() => (watch("a") ? watch("b") : watch("c")));
    observe(observer);
    const runsAfter = (flag) => (fire(flag), observer.mock.calls.length);
    expect(["b", "c", "a", "c", "b"].map(runsAfter)).toEqual([1, 2, 3, 3, 4]);
  });

  test("untrack, and anything after an await, reads without subscribing", async () => {
    const { observe, watch, fire } = setUp();
    fire("a");
    const seen = [];
    observe(async () => {
      seen.push(untrack(() => watch("a")));
      await null;
      watch("b");
    });
    await null;
    fire("a", "b");
    expect(seen).toEqual([1]);
  });

  test("its own trigger wakes it only if it had already watched the flag in that run", () => {
    const { observe, watch, trigger, flush, fire } = setUp();
    const triggersFirst = vi.fn(() => void [trigger("a"), watch("a")]);
    const watchesFirst = vi.fn(() => void [trigger("b"), watch("b") < 4 && trigger("b")]);
    observe(triggersFirst);
    observe(watchesFirst);
    flush();
    fire("a");
    expect(triggersFirst).toHaveBeenCalledTimes(2);
    expect(watchesFirst).toHaveBeenCalledTimes(3);
  });
});

describe("derive", () => {
  test("is lazy, and caches until one of its flags fires", () => {
    const { derive, watch, trigger } = setUp();
    const compute = vi.fn(() => watch("a"));
    const count = derive(compute);
    expect(compute).not.toHaveBeenCalled();
    count();
    trigger("b");
    count();
    trigger("a");
    expect(compute).toHaveBeenCalledOnce();
    expect(count()).toBe(1);
  });

  test.each([new Error("no"), undefined])("caches a thrown %s", (error) => {
    const { derive, watch, trigger } = setUp();
    const compute = vi.fn(() => {
      if (!watch("a")) throw error;
      return "fine";
    });
    const value = derive(compute);
    expect([thrownBy(value), thrownBy(value)]).toEqual([error, error]);
    expect(compute).toHaveBeenCalledOnce();
    trigger("a");
    expect(value()).toBe("fine");
  });

  test("its watchers run again even if it returns the same object", () => {
    const { derive, observe, watch, fire } = setUp();
    const rows = [];
    const same = derive(() => (watch("a"), rows));
    const lengths = [];
    observe(() => lengths.push(same().length));
    rows.push(1);
    fire("a");
    expect(lengths).toEqual([0, 1]);
  });

  test("both sides of a diamond are fresh, and each runs once", () => {
    const { derive, observe, watch, fire } = setUp();
    const compute = vi.fn(() => watch("a"));
    const top = derive(compute);
    const [left, right] = [derive(() => top() + 1), derive(() => top() + 2)];
    const seen = [];
    observe(() => seen.push([left(), right()]));
    fire("a");
    expect(seen.join(" ")).toBe("1,2 2,3");
    expect(compute).toHaveBeenCalledTimes(2);
  });
});

describe("clean-ups", () => {
  test.each(["listener", "observer"])("a %s's runs before the next run and at stop", (kind) => {
    const { on, observe, watch, fire, log, note } = setUp();
    const body = () => {
      log.push(`run ${watch("a")}`);
      return note(`clean ${watch("a")}`);
    };
    const stop = kind === "listener" ? on("a", body, { immediate: true }) : observe(body);
    fire("a");
    stop();
    stop();
    expect(log).toEqual(["run 0", "clean 0", "run 1", "clean 1"]);
  });

  test.each(["stop", "abort", "dispose"])("a once listener's waits for %s", (ending) => {
    const { on, dispose, fire, log, note } = setUp();
    const controller = new AbortController();
    const stop = on("a", () => note("clean"), { once: true, signal: controller.signal });
    fire("a");
    fire("a");
    expect(log).toEqual([]);
    ({ stop, dispose, abort: () => controller.abort() })[ending]();
    expect(log).toEqual(["clean"]);
  });

  test("a watcher that stops itself is cleaned up, with what it creates afterwards", () => {
    const { on, observe, watch, fire, log, note } = setUp();
    const stop = observe(() => {
      if (!watch("a")) return;
      stop();
      on("b", note("orphan"));
      return note("clean");
    });
    fire("a");
    fire("a", "b");
    expect(log).toEqual(["clean"]);
  });

  test("a clean-up that fires the watcher's own flag is no loop", () => {
    const { on, trigger, fire } = setUp();
    const listener = vi.fn(() => () => trigger("a"));
    on("a", listener, { immediate: true });
    fire("a");
    fire("a");
    expect(listener).toHaveBeenCalledTimes(3);
  });
});

describe("what an observer owns", () => {
  test("an observer's watchers and scopes end before its next run and at its stop", () => {
    const { on, observe, scope, watch, fire, log, note } = setUp();
    const scopes = [];
    const stop = observe(() => {
      on("b", note(`inner ${watch("a")}`));
      scopes.push(scope("same-id"));
    });
    fire("a", "b");
    fire("b");
    expect(scopes.map((each) => each.disposed)).toEqual([true, false]);
    stop();
    fire("b");
    expect(log).toEqual(["inner 1"]);
    expect(scopes[1].disposed).toBe(true);
  });

  test("nothing is owned when made in untrack, a listener or a derived value", () => {
    const { on, observe, derive, fire, log, note } = setUp();
    observe(() => {
      untrack(() => on("b", note("untrack")));
      on("a", () => void on("b", note("listener")), { immediate: true });
      derive(() => on("b", note("derived")))();
    })();
    fire("b");
    expect(log).toEqual(["untrack", "listener", "derived"]);
  });

  test("a derived value outlives the observer and the scope that made it", () => {
    const { observe, scope, watch, trigger } = setUp();
    let count;
    observe(() => (count = scope().derive(() => watch("a")))())();
    trigger("a");
    expect(count()).toBe(1);
  });
});

describe("an owner goes first", () => {
  test("an owner that has stopped itself cannot wait, and so holds nothing back", () => {
    const { session, observe, on, watch, fire } = setUp();
    const heard = vi.fn();
    const stop = observe(() => {
      if (!watch("a")) return;
      stop();
      on("a", heard, { sync: true });
      session.trigger("a");
    });
    fire("a");
    expect(heard).toHaveBeenCalledOnce();
    fire("a");
    expect(heard).toHaveBeenCalledOnce();
  });

  const children = {
    "an observer": ({ observe, watch }, run) => observe(() => watch("b") && run()),
    "a listener": ({ on }, run) => on("b", run),
    "a sync listener": ({ on }, run) => on("b", run, { sync: true }),
    "a grandchild": ({ observe, on }, run) => observe(() => void on("b", run)),
    "a listener of an owned scope": ({ scope }, run) => {
      const inner = scope();
      untrack(() => inner.scope().on("b", run));
    },
  };

  test.each(Object.keys(children))("%s of a deleted row never runs", (kind) => {
    const { session, observe, watch, fire, log, note } = setUp();
    const rows = ["dead"];
    observe(() => {
      watch("a");
      for (const row of rows) children[kind](session, note(row));
    });
    fire("b");
    expect(log.splice(0)).toEqual(["dead"]);
    rows.pop();
    fire("b", "a");
    expect(log).toEqual([]);
  });

  test("a child's child waits for the top, while the one between is not waiting", () => {
    const { observe, on, watch, fire, log, note } = setUp();
    observe(() => watch("a") || void observe(() => void observe(() => void on("b", note("deep")))));
    on("b", note("unowned"));
    fire("b", "a");
    expect(log).toEqual(["unowned"]);
  });
});

describe("what a derived value does not keep", () => {
  test("an unknown flag is tried again, through other derived values too", () => {
    const { derive, init, trigger, watch } = setUp();
    const inner = derive(() => watch("late"));
    const outer = derive(() => inner());
    expect(thrownBy(outer).code).toBe("UNKNOWN_FLAG");
    init("late");
    trigger("late");
    expect(outer()).toBe(1);
    trigger("late");
    expect(outer()).toBe(2);
  });

  test("a value that was read while the one behind it was computing is tried again", () => {
    const { derive, on, trigger, watch, log } = setUp();
    const total = derive(() => (trigger("b"), watch("a") + 1));
    const label = derive(() => `total ${total()}`);
    on("b", () => log.push(thrownBy(label).code), { sync: true });
    expect([total(), label(), log]).toEqual([1, "total 1", ["LOOP"]]);
  });

  test("a disposed scope's value stays correct, and still wakes an observer outside", () => {
    const { scope, observe, watch, fire, log } = setUp();
    const child = scope();
    const inner = child.derive(() => watch("a"));
    const outer = child.derive(() => inner());
    const stop = observe(() => log.push(outer()));
    child.dispose();
    fire("a");
    fire("a");
    stop();
    fire("a");
    expect([log, outer()]).toEqual([[0, 1, 2], 3]);
    fire("a");
    expect(outer()).toBe(4);
  });
});

test("derived values work where there is no FinalizationRegistry", () => {
  vi.stubGlobal("FinalizationRegistry", undefined);
  const { derive, watch, fire } = setUp();
  const count = derive(() => watch("a"));
  vi.unstubAllGlobals();
  expect([count(), fire("a"), count()]).toEqual([0, undefined, 1]);
});

test("once its getter has been collected, a derived value leaves its flag", async () => {
  const { session, derive, watch } = setUp();
  derive(() => watch("a"))();
  derive(() => "never read");
  const flag = session._flags.get("a");
  expect([flag._first !== undefined, session._derivedValues.size]).toEqual([true, 2]);
  await expect
    .poll(() => (collectGarbage(), session._derivedValues.size), { timeout: 10_000 })
    .toBe(0);
  expect(flag._first).toBeUndefined();
});
