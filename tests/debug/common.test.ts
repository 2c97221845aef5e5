import { afterEach, expect, test, vi } from "vitest";
import { createLog, diagnose, guard, inspect } from "gargoyle-flags/debug";
import { record } from "gargoyle-flags/testing";
import { bundle } from "../sizes.js";
import { setUp, thrownBy } from "../helpers";

afterEach(() => void vi.useRealTimers());

test.each(["stop", "dispose", "an earlier dispose"])("each tool ends at %s", (ending) => {
  vi.useFakeTimers();
  const { session, fire } = setUp();
  const scope = session.scope();
  const read = vi.fn(Math.random);
  if (ending === "an earlier dispose") scope.dispose();
  const tools = [
    record(scope),
    createLog(scope),
    inspect(scope),
    guard(scope, "a", read, { every: 5 }),
  ];
  if (ending === "stop") for (const { stop } of [...tools, ...tools]) stop();
  else scope.dispose();
  fire("a");
  tools[3].check();
  expect([tools[0].triggers, tools[1].entries, tools[2].unwatched()]).toEqual([[], [], []]);
  expect(read).toHaveBeenCalledOnce();
  expect([session.events.all.get("*"), vi.getTimerCount()]).toEqual([[], 0]);
});

test("a guard does not show in a recording or a log", () => {
  const { session, fire } = setUp();
  const [recording, log] = [record(session), createLog(session, { level: "run" })];
  guard(session, "a", () => 1);
  fire("a");
  expect([recording.trace(), log.entries.length]).toEqual(["trigger a", 1]);
});

test.each([
  ...[record, createLog, inspect, guard].map((tool) => ["session", () => tool({})]),
  ["session", () => diagnose({ rows: [] })],
  ["ignore", () => diagnose({ ignore: "a" })],
  ["options", (s) => createLog(s, null)],
  ["level", (s) => createLog(s, { level: "debug" })],
  ...[0, 1.5, Infinity, "5"].map((limit) => ["limit", (s) => createLog(s, { limit })]),
  ["format", (s) => createLog(s, { format: "%s" })],
  ["write", (s) => createLog(s, { write: console })],
  ["options", (s) => diagnose(s, null)],
  ["every", (s) => diagnose(s, { every: 0 })],
  ["write", (s) => diagnose(s, { write: console })],
  ["read", (s) => guard(s, "a", [])],
  ["flag", (s) => guard(s, 1, Date)],
  ["flag", (s) => guard(s, [], Date)],
  ["options", (s) => guard(s, "a", Date, 100)],
  ...[0, -1, NaN, Infinity, "5"].map((every) => ["every", (s) => guard(s, "a", Date, { every })]),
])("a bad %s in %s gets INVALID_ARGUMENT", (argument, call) => {
  const { session } = setUp();
  const error = thrownBy(() => call(session));
  expect(error.code).toBe("INVALID_ARGUMENT");
  expect(error.message).toContain(`${argument} must be`);
  expect(session.events.all.size).toBe(0);
});

test("the tools add nothing to a bundle that does not use them", () => {
  const main = `export * from "gargoyle-flags";`;
  const unused = `import { record } from "gargoyle-flags/testing"; import { guard } from "gargoyle-flags/debug";`;
  // The minifier picks its short names by how often letters occur, in unused code too.
  const withoutNames = (code) => code.replace(/(?<![\w$])[\w$]{1,2}(?![\w$])/g, "x");
  expect(withoutNames(bundle(main + unused))).toBe(withoutNames(bundle(main)));
  expect(bundle(main)).not.toMatch(/MISSED_TRIGGER|flowchart/);
});
