// The diagnosis in an app that has a feed or an animation: it harms nothing, and keeps up.
import { DateTime } from "luxon";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { debounce, derive, flush, getSession, init, latest, observe, on } from "gargoyle-flags";
import { perFrame, throttle, trigger, untrack, watch } from "gargoyle-flags";
import { WatchController } from "../../src/adapters/lit";
import { startDiagnosis } from "../../src/debug/diagnose";
import { runInNode, thrownBy } from "../helpers";

afterEach(() => {
  getSession().dispose();
  vi.useRealTimers();
  vi.restoreAllMocks();
});

function start(options?) {
  init("rows", "feed");
  const { diagnosis, checker } = startDiagnosis(undefined, { write() {}, ...options });
  onTestFinished(diagnosis.stop);
  return { ...diagnosis, checker };
}

const deriveRows = (compute) =>
  derive(function value() {
    watch("rows");
    return compute();
  });

function show(compute) {
  const value = deriveRows(compute);
  observe(() => void value());
  return value;
}

function mount(...args) {
  const host = { addController() {}, requestUpdate() {} };
  const view = new WatchController(host, ...args);
  view.hostConnected();
  onTestFinished(() => view.hostDisconnected());
  return view;
}

describe("a function that folds new rows into its buffer", () => {
  /** Returns a function that calls `add` with each row that it has not seen yet. */
  function folding(rows, add, toResult) {
    let seen = 0;
    return () => {
      for (; seen < rows.length; seen++) add(rows[seen]);
      return toResult();
    };
  }
  const histogram =
    (toResult) =>
    (rows, bins = new Uint32Array(4)) =>
      folding(
        rows,
        (row) => bins[row % 4]++,
        () => toResult(bins),
      );
  const FOLDS = {
    "a histogram": histogram((bins) => bins),
    "a buffer beside a time stamp": histogram((bins) => ({ bins, at: process.hrtime.bigint() })),
    "a list of groups": (rows, list = []) =>
      folding(
        rows,
        (row) => (list[row % 9] ??= { count: 0 }).count++,
        () => list,
      ),
    "a list whose items are made anew at each call": (rows, list = [{ sum: 0 }]) =>
      folding(
        rows,
        (row) => (list[0] = { sum: list[0].sum + row }),
        () => ((list[0] = { ...list[0] }), list),
      ),
    "a sliding window": (rows, list = []) =>
      folding(
        rows,
        (row) => list.push(row) > 20 && list.shift(),
        () => list,
      ),
    "a cursor inside the result":
      (rows, state = { bins: [0, 0], seen: 0 }) =>
      () => {
        for (; state.seen < rows.length; state.seen++) state.bins[state.seen % 2]++;
        return state;
      },
    "a tuple that also has a time stamp": (rows, tuple = [new Int32Array(1)]) =>
      folding(
        rows,
        () => tuple[0][0]++,
        () => ((tuple[1] = process.hrtime.bigint()), tuple),
      ),
  };
  const textOf = (result) =>
    JSON.stringify(result, (_, part) => (typeof part === "bigint" ? 0 : part));

  function feed(rows, check) {
    while (rows.length < 100) {
      rows.push(rows.length);
      if (rows.length % 7 === 0) check();
      if (rows.length % 10 === 0) flush(trigger("rows"));
    }
  }

  test.each(Object.keys(FOLDS))("%s loses none, and is not checked again", (name) => {
    const { check, checker } = start();
    const rows = [];
    const value = show(FOLDS[name](rows));
    feed(rows, check);
    expect(textOf(value())).toBe(textOf(FOLDS[name](rows)()));
    expect([checker.skipped, checker.covered.derivedValues]).toEqual([
      ["value adds to its last result"],
      0,
    ]);
  });

  test.each([
    ["throws", () => JSON.parse("{")],
    ["fires a flag", () => trigger("feed")],
  ])("loses none if the extra call then %s", (_, then) => {
    const { check } = start();
    const rows = [];
    const value = show(histogram((bins) => (rows.length === 7 && then(), bins))(rows));
    feed(rows, check);
    expect([...value()]).toEqual([25, 25, 25, 25]);
  });

  test("loses none as a stale value behind a view", () => {
    const { check } = start();
    const rows = [];
    const bins = deriveRows(FOLDS["a histogram"](rows));
    mount("feed", () => untrack(bins).length);
    feed(rows, check);
    expect([...bins()]).toEqual([25, 25, 25, 25]);
  });

  test("a shuffle in place is not one, and gets its order back", () => {
    const { check, checker } = start();
    const list = [...Array(50).keys()];
    show(() => list.sort(() => Math.random() - 0.5));
    const shown = [...list];
    check();
    expect([list, checker.skipped]).toEqual([shown, ["value gives a new result at each call"]]);
  });
});

describe("an extra call stops nothing", () => {
  test.each([
    ["listener", (heard) => on("feed", heard), () => flush(trigger("feed"))],
    ["onDispose callback", (heard) => getSession().onDispose(heard), () => getSession().dispose()],
  ])("the last %s lives", (_, begin, fire) => {
    const { check } = start();
    const heard = vi.fn();
    let stop;
    show(() => {
      stop?.();
      stop = begin(heard);
    });
    check();
    fire();
    expect(heard).toHaveBeenCalledOnce();
  });

  test("an abort, which cannot be held back, throws nothing into its event", async () => {
    const { check, checker } = start();
    const controller = new AbortController();
    on("feed", () => {}, controller);
    let calls = 0;
    show(() => void (calls++ && controller.abort()));
    check();
    await new Promise(setImmediate);
    expect(checker.skipped).toEqual(["value fires a flag, or starts or stops something"]);
  });
});

describe("marks of use are no change, and hide none", () => {
  const caching = (create, fill) =>
    class {
      constructor(data) {
        Object.assign(this, { data: [...data] }, create());
      }
      get total() {
        return fill(this);
      }
    };
  const readTotal = (instance) => instance.total;
  const instanceOf = (Class) => [(data) => new Class(data), readTotal];
  const transfer = ({ buffer }) => structuredClone(buffer, { transfer: [buffer] });
  const USES = {
    "a global RegExp": [(data) => new RegExp(data.join("|"), "g"), (pattern) => pattern.test("1")],
    "a typed array that was transferred": [
      (data) => ({ points: Float32Array.from(data), last: data.at(-1) }),
      ({ points }) => transfer(points),
    ],
    "a cache in a new field": instanceOf(
      caching(
        () => ({}),
        (it) => (it.sum ??= 3),
      ),
    ),
    "a cache in a null field": instanceOf(
      caching(
        () => ({ sum: null }),
        (it) => (it.sum ??= 3),
      ),
    ),
    "a cache in a Map": instanceOf(
      caching(
        () => ({ memo: new Map() }),
        (it) => it.memo.set("sum", 3),
      ),
    ),
  };

  test.each(Object.keys(USES))(
    "using %s is silent, and a later change of its data is reported",
    (name) => {
      const { check } = start();
      const [[compute, use], data] = [USES[name], [1, 2]];
      const value = show(() => compute(data));
      if (!name.includes("cache")) mount(value);
      use(value());
      check();
      data[1] = 7;
      expect(thrownBy(check).problems).toHaveLength(1);
    },
  );

  test.each([
    ["a typed array that was empty", (data) => Float32Array.from(data.slice(2)), [1, 2, 3]],
    ["a list in an instance that is now empty", instanceOf(caching(Object))[0], []],
    ["a plain field that is now null", (data) => ({ first: data[0] ?? null }), []],
  ])("%s is still reported", (_, compute, later) => {
    const { check } = start();
    let data = [1, 2];
    show(() => compute(data));
    data = later;
    expect(thrownBy(check).code).toBe("MISSED_TRIGGER");
  });
});

test.each([
  ["asks for the time", () => DateTime.fromISO("2026-01-01").year],
  ["asks for the time", () => performance.now() > 0],
  ["gives a promise, and another call would start its work again", async () => 1],
  ["gives a new result at each call", Math.random],
  ["depends on a flag that is ignored", () => watch("feed")],
  [
    "throws",
    (
      (calls = 0) =>
      () =>
        calls++ && JSON.parse("{")
    )(),
  ],
])("a value that %s is named, and not counted as covered", (reason, compute) => {
  const { check, checker } = start({ ignore: ["feed"] });
  const clocks = [Date, performance.now];
  show(compute);
  show(() => 1);
  check();
  expect([checker.skipped, checker.covered.derivedValues]).toEqual([[`value ${reason}`], 1]);
  expect([Date, performance.now]).toEqual(clocks);
});

test("the watch on the clock raises no alarm in a function that asks what a date's class is", () => {
  const { check, checker } = start();
  const due = new Date(0);
  show(() => due.constructor === Date);
  check();
  expect(checker.covered.derivedValues).toBe(1);
});

describe.each([[[]], [["feed"]]])(
  "rows that each read one shared maximum (ignoring %s)",
  (ignore) => {
    /** Counts how often a check follows a link, in all and at most between two of its pauses. */
    function countSteps(size, isStale) {
      const { checker } = start({ ignore });
      const rows = Array.from({ length: size }, (_, n) => ({ n }));
      init(rows);
      const maximum = derive(() => (watch(rows), size));
      for (const row of rows) observe(derive(() => (watch(row), row.n / maximum())));
      if (isStale) for (const row of rows) row.n++;
      const steps = { all: 0, most: 0 };
      const { add } = Set.prototype;
      Set.prototype.add = function (item) {
        steps.all++;
        return add.call(this, item);
      };
      try {
        let last = 0;
        const work = checker.check(true);
        for (let isDone = false; !isDone; last = steps.all) {
          isDone = work.next().done;
          steps.most = Math.max(steps.most, steps.all - last);
        }
      } finally {
        Set.prototype.add = add;
      }
      getSession().dispose();
      return steps;
    }

    test.each([false, true])(
      "are checked in linear time, with pauses (all stale: %s)",
      (isStale) => {
        const [small, large] = [250, 1000].map((size) => countSteps(size, isStale));
        expect(small.all).toBeGreaterThan(0);
        expect(large.all / small.all).toBeLessThan(4.5);
        expect(large.most).toBeLessThan(6 * 1000);
      },
    );
  },
);

describe("a forgotten trigger, while other work goes on", () => {
  /** Returns at which check it is reported, or else 0. */
  async function countChecks(startWork, limit = 5) {
    vi.useFakeTimers();
    const { problems } = start();
    const rows = [];
    show(() => rows.length);
    startWork();
    setInterval(() => trigger("feed"), 7);
    await vi.advanceTimersByTimeAsync(1500);
    rows.push("a");
    for (let checks = 1; checks <= limit; checks++) {
      await vi.advanceTimersByTimeAsync(1000);
      if (problems.length > 0) return checks;
    }
    return 0;
  }
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

  test.each([
    [
      "a throttled feed",
      () =>
        on(
          "feed",
          throttle(300, () => {}),
        ),
    ],
    ["an animation", () => observe(perFrame(() => void watch("feed")))],
    [
      "both, nested",
      () =>
        on(
          "feed",
          throttle(
            30,
            perFrame(() => {}),
          ),
        ),
    ],
  ])("is reported at the second check behind %s", async (_, startWork) => {
    expect(await countChecks(startWork)).toBe(2);
  });

  test.each([
    [
      "a slow throttle that is yet to trigger",
      () =>
        on(
          "feed",
          throttle(4200, () => trigger("rows")),
        ),
    ],
    [
      "a debounce that is still waiting",
      () =>
        on(
          "feed",
          debounce(100, () => trigger("rows")),
        ),
    ],
    [
      "a throttled run that is still in flight",
      () =>
        on(
          "feed",
          throttle(300, () => sleep(400)),
        ),
    ],
    [
      "a latest that keeps being aborted",
      () =>
        on(
          "feed",
          latest(() => sleep(50)),
        ),
    ],
  ])("waits for %s", async (_, startWork) => {
    expect(await countChecks(startWork)).toBe(0);
  });
});

test("of four documents that a React view has opened and closed, none stays in memory", () => {
  const output = runInNode(
    `import { Window } from "happy-dom";
    import { derive, getSession, init, trigger, watch } from "gargoyle-flags";
    import { diagnose } from "gargoyle-flags/debug";
    import { useSnapshot } from "gargoyle-flags/react";
    const window = new Window();
    Object.assign(globalThis, { window, document: window.document, IS_REACT_ACT_ENVIRONMENT: true });
    globalThis.navigator ??= window.navigator;
    const { act, createElement: h } = await import("react");
    const { createRoot } = await import("react-dom/client");
    const { check } = diagnose({ every: 1e9 });
    init("open", "zoom");
    const zoom = derive(() => watch("zoom"));
    let current;
    function open() {
      const data = { title: "a" };
      const scope = getSession().scope().init("edit");
      current = { close: scope.dispose, title: scope.derive(() => (watch("edit"), data.title)) };
      return new WeakRef(data);
    }
    const Page = ({ title }) => useSnapshot(() => title() + zoom());
    const Title = () => useSnapshot(() => (watch("open"), current?.title() ?? "none"));
    const [bar, main] = [1, 2].map(() => createRoot(document.createElement("div")));
    await act(async () => bar.render(h(Title)));
    const references = [];
    while (references.length < 4) {
      await act(async () => [references.push(open()), trigger("open"), main.render(h(Page, current))]);
      check();
      await act(async () => [current.close(), (current = undefined), trigger("open"), main.render(null)]);
    }
    await act(async () => main.render(h("i")));
    for (let pass = 0; pass < 3; pass++) { await new Promise((done) => setTimeout(done, 5)); gc(); }
    console.log(references.filter((each) => each.deref()).length, zoom());
    process.exit();`,
    "--expose-gc",
  );
  expect(output).toBe("0 0");
});
