// Measures one workload on one library, in this process alone, and prints the figure.
import assert from "node:assert/strict";
import { libraries } from "./libraries.js";
import { heapUsed } from "./tools.js";
import { createListeners, tally, workloads } from "./workloads.js";

const [name, index] = process.argv.slice(2);
const library = await libraries[name]();
const workload = workloads[index];

function microsecondsPerOperation() {
  const operation = workload.setUp(library);
  // Long-lived objects sit in the old generation, where pointer writes cost differently.
  heapUsed();
  heapUsed();
  const sample = (repeats) => {
    tally.calls = 0;
    const start = performance.now();
    for (let repeat = 0; repeat < repeats; repeat++) operation();
    const elapsed = performance.now() - start;
    assert.equal(tally.calls, repeats * workload.calls(name));
    return elapsed;
  };
  let repeats = 1;
  for (const warm = performance.now() + 300; performance.now() < warm;) {
    if (sample(repeats) < 10) repeats *= 2;
  }
  return Math.min(...Array.from({ length: 30 }, () => (sample(repeats) * 1000) / repeats));
}

function bytesPerListener() {
  const flags = Array.from({ length: 1000 }, (_, each) => library.flag(`flag${each}`));
  const listeners = createListeners(100_000);
  const stops = listeners.map(() => null);
  const before = heapUsed();
  listeners.forEach((listener, each) => (stops[each] = library.on(flags[each % 1000], listener)));
  const after = heapUsed();
  tally.calls = 0;
  for (const flag of flags) library.fire(flag);
  assert.equal(tally.calls, stops.length);
  return (after - before) / stops.length;
}

console.log(workload.heap ? bytesPerListener() : microsecondsPerOperation());
