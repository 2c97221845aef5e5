import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createSession, untrack } from "gargoyle-flags";

const programs = readFileSync(new URL("../fixtures/gargoyle-traces.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

test("all 30 programs are there", () => expect(programs).toHaveLength(30));

test.each(programs)("program %# gives the runs and counts that gargoyle gave", (program) => {
  const { watch, trigger, derive, on, observe, flush } = createSession().init(program.flags);
  const handles = {};
  let runs = {};
  const operations = {
    watch,
    trigger,
    read: (id) => handles[id](),
    stop: (id) => handles[id](),
    untrack: (steps) => untrack(() => perform(steps)),
    ifOdd: (flag, odd, even) => perform(watch(flag) % 2 ? odd : even),
  };
  const perform = (steps) => steps.forEach(([name, ...args]) => operations[name](...args));
  const counted = (node) => () => {
    runs[node.id] = (runs[node.id] ?? 0) + 1;
    perform(node.body);
  };

  for (const node of program.derived) handles[node.id] = derive(counted(node));
  for (const node of program.watchers) {
    handles[node.id] = node.on ? on(node.on, counted(node)) : observe(counted(node));
  }
  for (const step of program.steps) {
    perform(step.do);
    flush();
    const counts = Object.fromEntries(program.flags.map((flag) => [flag, watch(flag)]));
    expect({ do: step.do, runs, counts }).toEqual(step);
    runs = {};
  }
});
