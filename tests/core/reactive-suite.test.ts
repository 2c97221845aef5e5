import { setExpect, testSuite } from "reactive-framework-test-suite";
import { expect, test } from "vitest";
import { createSession, untrack } from "gargoyle-flags";

/** Mutable data cannot be compared, so a derived value always passes a trigger on. */
const STOP_AT_EQUAL_VALUES = [7, 27, 34, 119, 123, 125, 132, 147, 169, 170, 192, 197, 220];
/** With nothing to compare, a derived value runs only when its reader asks. */
const EVALUATE_AHEAD_OF_READERS = [95, 149, 201];

/** The suite has 16 more cases that assert nothing: they return the design choice that they find. */
const OUR_CHOICES = {
  17: "lazy",
  15: "no subscription",
  146: "single recompute",
  29: "Object.is",
  167: "===",
  30: "skips",
  176: "returns void",
  173: "post-write",
  174: "post-write",
  88: "unsubscribes",
  106: "continues",
  86: "caches error",
  107: "caches error",
  49: "runs 2x per write",
  62: "cycle detected",
  175: "batched",
};

/** Spells a signal as a value plus a flag. */
function createFramework() {
  const session = createSession();
  let openBatches = 0;
  const flush = () => openBatches || session.flush();
  return {
    signal(value) {
      const flag = {};
      session.init(flag);
      return {
        read: () => (session.watch(flag), value),
        write(next) {
          if (Object.is(value, next)) return;
          value = next;
          session.trigger(flag);
          flush();
        },
      };
    },
    computed: (fn) => ({ read: session.derive(fn) }),
    effect(fn) {
      const stop = session.observe(fn);
      flush();
      return stop;
    },
    batch(fn) {
      openBatches++;
      try {
        fn();
      } finally {
        openBatches--;
        flush();
      }
    },
    untracked: untrack,
    run: (fn) => fn(),
  };
}

setExpect(expect);
const cases = testSuite
  .flatMap((section) => Object.entries(section.cases))
  .map(([title, run]) => ({ title, run, number: parseInt(title.slice(1)) }));
const excluded = [...STOP_AT_EQUAL_VALUES, ...EVALUATE_AHEAD_OF_READERS];
const applicable = cases.filter(({ number }) => !excluded.includes(number));

test("147 of the 163 cases apply", () => {
  const asserting = (list) => list.filter(({ number }) => !(number in OUR_CHOICES)).length;
  expect([asserting(applicable), asserting(cases)]).toEqual([147, 163]);
});

test.each(applicable)("$title", ({ run, number }) => {
  expect(run(createFramework())).toBe(OUR_CHOICES[number]);
});
