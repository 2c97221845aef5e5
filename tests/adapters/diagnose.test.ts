// @vitest-environment happy-dom
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { thrownBy } from "../thrown";
import { frameworks, named } from "./load";
import { inBothForms, probe, useStage } from "./stage";

function useDiagnosis(framework, every = 1e9) {
  const stage = useStage(framework);
  const found = { write: vi.fn() };
  beforeEach(() => {
    found.write.mockClear();
    if (every < 1e9)
      vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "Date", "performance"] });
    Object.assign(found, stage.diagnose(stage.session, { every, write: found.write }));
  });
  afterEach(() => {
    found.stop();
    vi.useRealTimers();
  });
  return [stage, found];
}

describe.each(inBothForms(frameworks))("$name $major, $form", (framework) => {
  const [stage, found] = useDiagnosis(framework);

  test("MISSED_TRIGGER has the path, is written once, and goes with the trigger", async () => {
    const rows = [{ name: "a" }, { name: "b" }];
    await stage.show([stage.probe("rows", () => rows), stage.probe("other", () => "text")]);
    found.check();
    rows[1].name = "z";
    const problem = {
      code: "MISSED_TRIGGER",
      flag: "rows",
      path: "rows[1].name",
      before: '"b"',
      after: '"z"',
    };
    expect([thrownBy(found.check), thrownBy(found.check)]).toMatchObject([problem, problem]);
    expect(found.write.mock.calls).toMatchObject([[problem]]);
    await stage.fire("rows");
    found.check();
    expect(found.problems).toEqual([]);
  });

  test("a waiting trigger and an unmounted view raise no alarm", async () => {
    const unmount = await stage.show([stage.probe("rows", () => stage.rows)]);
    stage.session.on("other", () => stage.session.trigger("rows"));
    for (const flag of ["rows", "other"]) {
      await stage.settle(() => {
        stage.rows.push(flag);
        stage.session.trigger(flag);
        found.check();
        stage.session.flush();
      });
    }
    await unmount();
    stage.rows.push("late");
    found.check();
    expect(found.write).not.toHaveBeenCalled();
  });
});

describe.each(frameworks)("$name $major", (framework) => {
  const [stage, found] = useDiagnosis(framework);

  test("a changed prop raises no alarm", async () => {
    const [a, b] = [{ name: "a" }, { name: "b" }];
    const setRow = await stage.mountRow(
      stage.newElement(),
      stage.session,
      a,
      (row) => (stage.core.watch("rows"), row.name),
    );
    await setRow(b);
    a.name = "edited";
    found.check();
    b.name = "edited";
    expect(thrownBy(found.check)).toMatchObject({ before: '"b"', after: '"edited"' });
  });

  test("a view's unlisted flag and a view that watches nothing are reported", async () => {
    const filtered = stage.session.derive(() => stage.session.watch(["rows", "other"]));
    await stage.show([probe("rows", filtered), probe(() => stage.rows), probe(() => undefined)]);
    stage.rows.push("b");
    expect(thrownBy(found.check).problems).toMatchObject([
      { code: "UNLISTED_FLAG", flag: "other" },
      { code: "NO_DEPENDENCIES", watcher: expect.stringMatching(/watch/i) },
    ]);
  });
});

describe.each(named("react 19"))("the diagnosis, on its timer", (framework) => {
  const [stage, found] = useDiagnosis(framework, 100);
  const pathsAfter = (ms) => (
    vi.advanceTimersByTime(ms),
    found.problems.map(({ path }) => path).join()
  );

  test("a change is reported at the second check that sees it, and withdrawn if it is undone", async () => {
    const store = { count: 0 };
    await stage.show([probe("rows", () => store)]);
    store.count++;
    expect([100, 100, 500].map(pathsAfter)).toEqual(["", "count", "count"]);
    store.count--;
    expect([pathsAfter(100), found.write.mock.calls.length]).toEqual(["", 1]);
  });

  test.each([
    [(data) => data.push({ id: 7, tags: [], more: 1 }), "nothing", "{ id: 7, tags: …, … }"],
    [(data) => (data[0] = [1, 2]), "Float64Array(2)", "Array(2)"],
    [(data) => (data[0][1] = 0.5), "0", "0.5"],
    [(data) => (data[0] = Date), "Float64Array(2)", "a function"],
  ])("%s is described in a few words", async (change, before, after) => {
    const data = [new Float64Array(2)];
    await stage.show([probe("rows", () => data)]);
    change(data);
    expect(thrownBy(found.check)).toMatchObject({ before, after });
  });

  test("async work on its way to a trigger raises no alarm, unless it never gets there", async () => {
    await stage.show([probe("rows", () => stage.rows)]);
    stage.rows.push("by a plain async function");
    pathsAfter(100);
    await stage.fire("rows");
    stage.session.on("other", () => (stage.rows.push("by a watcher"), new Promise(() => {})));
    await stage.fire("other");
    found.check();
    expect([2000, 2000].map(pathsAfter)).toEqual(["", "rows[2]"]);
  });

  test("reads that build fresh objects, or give a new result at each call, raise no alarm", async () => {
    let calls = 0;
    const reads = [
      () =>
        stage.rows.map((name) => ({ name, tags: new Set([name]), at: new Date(0), onClick() {} })),
      () => stage.core.snapshot(stage.rows),
      () => [stage.react.createElement("i"), document.body],
      () => calls++,
      () => ({ coin: Math.random() < 0.5 }),
      () => Date.now(),
      () => new Date(),
      () => [Symbol()],
    ];
    const View = ({ read }) => (stage.adapter.useWatch("rows", read, stage.session), null);
    await stage.renderInto(
      stage.newElement(),
      reads.map((read, key) => stage.react.createElement(View, { read, key })),
    );
    expect(pathsAfter(5000)).toBe("");
  });

  test("a view in a hidden Activity raises no alarm", async () => {
    const { createElement, Activity } = stage.react;
    const child = stage.app([probe("rows", () => stage.rows)], stage.session);
    const update = await stage.renderInto(
      stage.newElement(),
      createElement(Activity, { mode: "visible" }, child),
    );
    await update(createElement(Activity, { mode: "hidden" }, child));
    stage.rows.push("b");
    expect(pathsAfter(500)).toBe("");
  });
});

describe.each(named("react 19"))("the diagnosis, with much data", (framework) => {
  const [stage, found] = useDiagnosis(framework);
  const quiet = { show: () => "" };

  test("views of the same rows share the copying and the checking", async () => {
    let looks = 0;
    const row = new Proxy(
      { name: "a" },
      { ownKeys: (target) => (looks++, Reflect.ownKeys(target)) },
    );
    await stage.show(Array.from({ length: 1000 }, () => probe("rows", () => [row], quiet)));
    found.check();
    expect(looks).toBe(2);
    row.name = "z";
    expect(thrownBy(found.check).problems).toMatchObject([{ path: "rows[0].name" }]);
  });

  test("a check with the real clock is silent on a read that tells the time", async () => {
    await stage.show([probe("rows", Date.now), probe("rows", () => new Date())]);
    await new Promise((resolve) => setTimeout(resolve, 5));
    expect(found.check).not.toThrow();
  });

  test("the timer's check of 100,000 rows lets other tasks run", async () => {
    const rows = Array.from({ length: 100_000 }, (_, id) => ({ id }));
    let turns = 0;
    const seenAt = new Set();
    const spy = (row) =>
      new Proxy(row, { ownKeys: (target) => (seenAt.add(turns), Reflect.ownKeys(target)) });
    for (let at = 0; at < rows.length; at += 1000) rows[at] = spy(rows[at]);
    const write = vi.fn();
    const { stop } = stage.diagnose(stage.session, { every: 1, write });
    await stage.show([probe("rows", () => rows, quiet)]);
    rows.at(-1).id = -1;
    const counter = setInterval(() => turns++);
    await vi.waitFor(() => expect(write).toHaveBeenCalled(), 50_000);
    clearInterval(counter);
    stop();
    expect(write.mock.calls[0][0].path).toBe("rows[99999].id");
    // Unbroken, the copy and four searches would take five turns.
    expect(seenAt.size).toBeGreaterThan(8);
  });

  test("the list of problems is bounded", async () => {
    const stores = Array.from({ length: 300 }, () => ({}));
    await stage.show(stores.map((store) => probe("rows", () => store, quiet)));
    stores.forEach((store, at) => (store[`key${at}`] = 1));
    expect(thrownBy(found.check).problems).toHaveLength(200);
  });
});
