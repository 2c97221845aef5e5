import { expect, test } from "vitest";
import { createSession } from "gargoyle-flags";
import { bridge } from "gargoyle-flags/bridge";

export function testOwnWindow() {
  test("sessions that are bridged over the test's window hear each other, until they stop", async () => {
    const sessions = [1, 2, 3].map(() => createSession().init("rows"));
    const stops = sessions.map((session) => bridge(session, window, "rows"));
    stops[2]();
    sessions[0].trigger("rows");
    await expect.poll(() => sessions.map(({ watch }) => watch("rows"))).toEqual([1, 1, 0]);
    for (const stop of stops) stop();
  });
}
