import { afterEach, expect, test, vi } from "vitest";
import { createLog } from "gargoyle-flags/debug";
import { collectErrors, setUp, thrower } from "../helpers";

afterEach(() => void vi.useRealTimers());

function logCascade(options) {
  const { session, fire } = setUp({ id: "0123456789" });
  const log = createLog(session, options);
  const table = session.scope("table");
  table.on("a", () => table.trigger("b"), { name: "sort" });
  table.on("b", thrower(new Error("two\nlines")), { name: "draw" });
  // A log sees errors without handling them.
  expect(() => fire("a")).toThrow("two");
  return log;
}

test.each([
  ["error", "error"],
  [undefined, "trigger trigger error"],
  ["run", "trigger run trigger run error"],
])("level %s keeps: %s", (level, kinds) => {
  expect(
    logCascade({ level })
      .entries.map(({ kind }) => kind)
      .join(" "),
  ).toBe(kinds);
});

test("an entry and its line give the time, session, scope, flag and watcher", () => {
  vi.setSystemTime(1000);
  const lines = [];
  const log = logCascade({ level: "run", write: (line) => lines.push(line) });
  expect(log.entries[2]).toStrictEqual({
    time: 1000,
    session: "0123456789",
    scope: "table",
    kind: "trigger",
    flag: "b",
    watcher: "sort",
  });
  expect(lines).toEqual(
    [
      "[root] trigger a",
      "[table] run sort after a",
      "[table] trigger b by sort",
      "[table] run draw after b",
      "[table] error in draw after b: Error: two\\nlines",
    ].map((line) => `1970-01-01T00:00:01.000Z 01234567 ${line}`),
  );
});

test.each([undefined, ({ session, scope, flag, watcher }) => session + scope + flag + watcher])(
  "no name or error can break a line (format: %s)",
  (format) => {
    const name = "a\r\n\u2028\u0085\u001b[31m";
    const { session, flush } = setUp({ id: name });
    const lines = [];
    collectErrors(session);
    createLog(session, { level: "run", format, write: (line) => lines.push(line) });
    const scope = session.scope(name).init(name);
    scope.on(name, thrower(Object.create(null)), { name });
    scope.trigger(name);
    flush();
    expect(lines).toHaveLength(3);
    for (const line of lines) expect(line).toMatch(/^[ -~]*a\\r\\n\\u2028\\u0085\\u001b[ -~]*$/);
  },
);

test("a log keeps the last entries, oldest first, until cleared", () => {
  const { session, trigger } = setUp();
  const [short, usual] = [createLog(session, { limit: 2 }), createLog(session)];
  const flags = () => short.entries.map(({ flag }) => flag).join("");
  expect(["a", "b", "c", "a", "b"].map((flag) => (trigger(flag), flags()))).toEqual([
    "a",
    "ab",
    "bc",
    "ca",
    "ab",
  ]);
  short.clear();
  trigger("c");
  expect(flags()).toBe("c");
  trigger(Array(5000).fill("a"));
  expect(usual.entries).toHaveLength(1000);
});
