// What docs/testing.md says of test runners.
import { writeFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { debounce, getSession, throttle } from "gargoyle-flags";
import { record, settled, testSession } from "gargoyle-flags/testing";
import { extract } from "./blocks";

const file = `${extract()}/module.ts`;
writeFileSync(file, `import { init } from "gargoyle-flags"; init("saved").on("saved", () => {});`);

test.each([
  [false, [1, 2, 3]],
  [true, [1, 1, 1]],
])(
  "after resetModules, listeners pile up unless there is a test session (%s)",
  async (isOwn, expected) => {
    onTestFinished(() => getSession().dispose());
    const counts = [];
    while (counts.length < 3) {
      vi.resetModules();
      const own = isOwn && testSession();
      await import(/* @vite-ignore */ file);
      const { runs } = record(getSession());
      getSession().trigger("saved");
      await settled(getSession());
      counts.push(runs.length);
      if (own) own.dispose();
    }
    expect(counts).toEqual(expected);
  },
);

test("an automock makes no session, and a stand-in is refused", async () => {
  const mocked = await vi.importMock("gargoyle-flags");
  expect([mocked.createSession(), mocked.init("a")]).toEqual([undefined, undefined]);
  expect(() => record({ trigger: vi.fn(), on: vi.fn() })).toThrow("must be a session");
});

test.each([
  [debounce, 1],
  [throttle, 2],
])("record lists a listener of %o at each trigger that it hears", async (wrapper, realRuns) => {
  using session = testSession().init("typed");
  const spy = vi.fn();
  session.on("typed", wrapper(5, spy));
  const { runs } = record(session);
  for (let time = 0; time < 4; time++) session.flush(session.trigger("typed"));
  await settled(session);
  expect([runs.length, spy.mock.calls.length]).toEqual([4, realRuns]);
});
