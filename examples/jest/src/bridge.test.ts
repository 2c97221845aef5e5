import { expect, test } from "@jest/globals";
import { createSession } from "gargoyle-flags";
import { bridge } from "gargoyle-flags/bridge";

test("two sessions hear each other through the window", async () => {
  const [left, right] = [createSession().init("cart"), createSession().init("cart")];
  const stops = [left, right].map((session) => bridge(session, window, "cart"));
  left.trigger("cart");
  await new Promise<void>((resolve) => right.on("cart", resolve));
  expect(right.watch("cart")).toBe(1);
  for (const stop of stops) stop();
});
