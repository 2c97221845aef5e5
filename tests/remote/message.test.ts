import fc from "fast-check";
import { expect, test } from "vitest";
import { fits } from "../../src/remote/message";

test("a message fits exactly if it has at most 64 KiB in UTF-8", () => {
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.constant("\x7f\x80\u07ff\u0800\ud800"));
  const property = fc.property(text, (tail) => {
    const full = "a".repeat(64 * 1024 - new TextEncoder().encode(tail).length) + tail;
    expect([fits(full), fits(`a${full}`)]).toEqual([true, false]);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});
