import { expect, test } from "vitest";
import { setUp } from "../helpers";

function chainOf(length, { derive, watch }) {
  const chain = [derive(() => watch("a") + 1)];
  while (chain.length < length) {
    const previous = chain.at(-1);
    chain.push(derive(() => previous() + 1));
  }
  return chain;
}

test("a chain of 1,000 derived values works", () => {
  const { session, observe, fire, log } = setUp();
  const end = chainOf(1000, session).at(-1);
  observe(() => log.push(end()));
  fire("a");
  expect(log).toEqual([1000, 1001]);
});

test("a chain too deep for the stack throws, and the session stays usable", () => {
  const { session, observe, fire, log } = setUp();
  const chain = chainOf(100_000, session);
  expect(() => observe(chain.at(-1))).toThrow(RangeError);
  observe(() => log.push(chain[9]()));
  fire("a");
  expect(log).toEqual([10, 11]);
});

test("a trigger, and a stop, reach through a chain of any depth", () => {
  const { session, observe, trigger, flush, fire } = setUp();
  const chain = chainOf(100_000, session);
  const readFromTheStart = () => chain.map((read) => read()).at(-1);
  readFromTheStart();
  const stop = observe(chain.at(-1));
  expect(() => fire("a")).toThrow(RangeError);
  trigger("a");
  expect(readFromTheStart()).toBe(100_002);
  flush();
  trigger("a");
  stop();
  expect(readFromTheStart()).toBe(100_003);
});
