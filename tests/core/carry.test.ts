import { expect, test } from "vitest";
import { context } from "../../src/core/context";
import { setUp } from "../helpers";

test("an installed carrier wraps each run", () => {
  const { observe, log, note } = setUp();
  context._carry = (fn) => (log.push("carried"), fn());
  observe(note("ran"));
  expect(log).toEqual(["carried", "ran"]);
});
