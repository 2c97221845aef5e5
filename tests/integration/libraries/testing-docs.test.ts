// What the docs say of Testing Library and zone.js.
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { runInNode } from "../../helpers";
import { extract, extractWithoutTriggers } from "../../docs/blocks";

const PAGES = ["docs/refresh.md", "docs/testing.md"];
const [right, wrong] = [extract(...PAGES), extractWithoutTriggers(...PAGES)];

function runVitest(folder, file) {
  writeFileSync(join(folder, "api.ts"), "export {};");
  writeFileSync(join(folder, "vitest.config.js"), "export default {};");
  const args = ["node_modules/vitest/vitest.mjs", "run", "--root", folder, file];
  return promisify(execFile)(process.execPath, args, { env: { PATH: process.env.PATH } });
}

describe("with Testing Library", () => {
  test("the docs' test passes with no warning", async () => {
    const { stdout, stderr } = await runVitest(right, "users.test.tsx");
    expect([stdout.includes("1 passed"), stderr]).toEqual([true, ""]);
  });

  test("the docs' test fails without its trigger", async () => {
    await expect(runVitest(wrong, "users.test.tsx")).rejects.toThrow("text: Ann, Bo");
  });

  test("settled inside act gives the new text with no warning, in a session that outlasts the unmount", async () => {
    writeFileSync(
      join(right, "act.test.jsx"),
      `// @vitest-environment ${"jsdom"}
      import { act, cleanup, render, screen } from "@testing-library/react";
      import { settled, testSession } from "gargoyle-flags/testing";
      import { afterEach, expect, onTestFinished, test, vi } from "vitest";
      import { getUsers } from "./api"; import { flagsStore } from "./flags"; import UserList from "./UserList";
      vi.mock("./api", () => ({ getUsers: vi.fn(async () => ["Ann"]) }));
      let session;
      afterEach(() => { expect(session.disposed).toBe(false); cleanup(); });
      test("a reload", async () => {
        session = testSession();
        onTestFinished(session.dispose);
        render(<UserList page={1} />);
        await act(() => settled(session));
        getUsers.mockResolvedValue(["Bo"]);
        flagsStore().trigger("users");
        await act(() => settled(session));
        screen.getByText("Bo");
      });`,
    );
    const { stdout, stderr } = await runVitest(right, "act.test.jsx");
    expect([stdout.includes("1 passed"), stderr]).toEqual([true, ""]);
  });
});

test("under fakeAsync, a failed test jams a shared session, and not a test session that is flushed", () => {
  const output = runInNode(`
    await import("zone.js/node");
    await import("zone.js/testing");
    const { fakeAsync, flushMicrotasks } = Zone[Zone.__symbol__("fakeAsyncTest")];
    const { createSession } = await import("gargoyle-flags");
    const { testSession } = await import("gargoyle-flags/testing");
    function runsInSecondTest(getSession, deliver) {
      let runs = 0;
      const inTest = (body) => Zone.current.fork(new Zone.ProxyZoneSpec()).run(fakeAsync(() => {
        const session = getSession().init("rows");
        session.on("rows", () => {});
        body(session);
      }));
      try { inTest((session) => { session.trigger("rows"); throw "failed"; }); } catch {}
      inTest((session) => { session.on("rows", () => runs++); session.trigger("rows"); deliver(session); });
      return runs;
    }
    const shared = createSession();
    console.log(runsInSecondTest(() => shared, flushMicrotasks), runsInSecondTest(testSession, (session) => session.flush()));`);
  expect(output).toBe("0 1");
});
