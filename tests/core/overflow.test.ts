import { expect, test } from "vitest";
import { runInNode } from "../node";

test("a chain that was computed once recovers, at whichever call the stack overflows", () => {
  const output = runInNode(
    `import { createSession } from "gargoyle-flags";
    const attempt = (fn) => { try { return fn(); } catch (error) { return error.name; } };
    const outcomes = new Set();
    for (let padding = 0; padding < 100; padding++) {
      const { derive, watch, observe, trigger, flush } = createSession().init("a");
      const chain = [derive(() => watch("a"))];
      while (chain.length < 2000) {
        const previous = chain.at(-1);
        chain.push(derive(() => previous()));
      }
      const readFromTheStart = () => chain.map((read) => read()).at(-1);
      const triggerAndRead = () => { trigger("a"); return attempt(readFromTheStart); };
      readFromTheStart();
      const stop = observe(chain.at(-1));
      trigger("a");
      // Each argument takes a word of the stack, which moves the overflow along.
      const overflow = attempt(() => Reflect.apply(() => flush(), undefined, Array(padding)));
      const whileObserved = triggerAndRead();
      stop();
      outcomes.add([overflow, whileObserved, triggerAndRead(), triggerAndRead()].join(" "));
    }
    console.log([...outcomes].join(", "));`,
    // Optimised code would give the frames other sizes from one run to the next.
    "--max-opt=0",
    "--stack-size=200",
  );
  expect(output).toBe("RangeError 2 3 4");
});
