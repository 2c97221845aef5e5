// Looks for an order of the main entry's functions that gzips better than that of the built code, and
// saves it in order.json. It takes a few minutes, and is needed only when a size budget is near.
import { readFileSync, writeFileSync } from "node:fs";
import { parseSync, types } from "@babel/core";
import { bundle, gzippedSize } from "../bench/sizes.js";

const ROUNDS = 30;
const MOVES = 8000;

/** The top-level functions of `code`, and the text around them. */
function split(code) {
  const arrows = parseSync(code)
    .program.body.flatMap((statement) => statement.declarations ?? [])
    .filter(({ init }) => types.isArrowFunctionExpression(init));
  return {
    names: arrows.map(({ id }) => id.name),
    texts: arrows.map(({ start, end }) => code.slice(start, end)),
    before: code.slice(0, arrows[0].start),
    after: code.slice(arrows.at(-1).end),
  };
}

/** The code with its functions in `order`, less those that it does not have. */
function arrange({ names, texts, before, after }, order) {
  return before + order.flatMap((name) => texts[names.indexOf(name)] ?? []).join() + after;
}

const built = split(readFileSync("dist/index.js", "utf8"));

/** What users import: `createSession` alone, and everything. */
function entries(order) {
  const whole = arrange(built, order);
  return [whole.replace(/^export \{.*/m, "export { createSession };"), whole];
}

/** Every user pays for the first, so it counts double. */
function cost(bundles) {
  const [core, whole] = bundles.map(gzippedSize);
  return 2 * core + whole;
}

const trueCost = (order) => cost(entries(order).map((entry) => bundle(entry, true)));

function moveSome(order) {
  const below = (limit) => Math.floor(Math.random() * limit);
  const others = [...order];
  const moved = others.splice(below(order.length), 1 + below(4) * below(2));
  return others.toSpliced(below(others.length + 1), 0, ...moved);
}

/** Simulated annealing. It moves minified text, as bundling at each move would take hours. */
function improve(order, temperature) {
  const minified = entries(order).map((entry) => ({
    ...split(bundle(entry, true)),
    names: split(bundle(entry, false)).names,
  }));
  let current = Infinity;
  for (let left = MOVES; left > 0; left--) {
    const next = moveSome(order);
    const estimate = cost(minified.map((parts) => arrange(parts, next)));
    const allowance = -Math.log(Math.random()) * temperature * (left / MOVES);
    if (estimate <= current + allowance) [order, current] = [next, estimate];
  }
  return order;
}

let best = built.names;
for (let round = 0; round < ROUNDS; round++) {
  const found = improve(best, 3 * (1 - round / ROUNDS));
  if (trueCost(found) < trueCost(best)) best = found;
}
writeFileSync("build/order.json", `${JSON.stringify(best, null, 2)}\n`);
