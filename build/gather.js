// A tsup plugin. It makes each function a constant, which is shorter and runs
// faster, and puts the main entry's in an order that gzips well. Stack traces keep their names.
import { basename } from "node:path";
import { parseSync, transformSync, types } from "@babel/core";
import { buildSync } from "esbuild";
// Unlike the zlib inside Node, it gives the same bytes on every version and processor.
import { deflate } from "pako";

const SWEEPS = 4;

function canBeArrow(statement) {
  let usesThis = false;
  statement.traverse({ ThisExpression: () => void (usesThis = true) });
  return statement.isFunctionDeclaration({ generator: false }) && !usesThis;
}

/** Moves the functions to the top, as arrows. Those named in `order` come last, in that order. */
function toConstants(code, order) {
  function Program(program) {
    const functions = program.get("body").filter(canBeArrow);
    const arrows = functions
      .map(({ node: { id, params, body, async } }) =>
        types.variableDeclarator(id, types.arrowFunctionExpression(params, body, async)),
      )
      .sort((a, b) => order.indexOf(a.id.name) - order.indexOf(b.id.name));
    for (const each of functions) each.remove();
    if (arrows.length) program.unshiftContainer("body", types.variableDeclaration("const", arrows));
  }
  return transformSync(code, { sourceMaps: true, plugins: [{ visitor: { Program } }] });
}

/** What a user's bundler makes of `contents`: each function by name, and the text around them. */
function bundle(contents) {
  const options = {
    stdin: { contents, resolveDir: "." },
    bundle: true,
    format: "esm",
    write: false,
  };
  const [plain, minified] = [false, true].map(
    (minify) => buildSync({ ...options, minify }).outputFiles[0].text,
  );
  const [named, arrows] = [plain, minified].map((text) =>
    parseSync(text)
      .program.body.flatMap((statement) => statement.declarations ?? [])
      .filter(({ init }) => types.isArrowFunctionExpression(init)),
  );
  return {
    texts: new Map(
      arrows.map(({ start, end }, at) => [named[at].id.name, minified.slice(start, end)]),
    ),
    before: minified.slice(0, arrows[0].start),
    after: minified.slice(arrows.at(-1).end),
  };
}

/** Moves each function that is not `settled`, again and again, to the place where the bundle is least. */
function findOrder(code, settled) {
  const { texts, before, after } = bundle(code);
  const sizeOf = (order) => deflate(before + order.map((name) => texts.get(name)) + after).length;
  const movable = [...texts.keys()].filter((name) => !settled.includes(name));
  let best = [...settled, ...movable];
  let smallest = sizeOf(best);
  for (const name of Array(SWEEPS).fill(movable).flat()) {
    const others = best.filter((each) => each !== name);
    for (const place of best.keys()) {
      const order = others.toSpliced(place, 0, name);
      const size = sizeOf(order);
      if (size <= smallest) [best, smallest] = [order, size];
    }
  }
  return best;
}

export const gather = {
  name: "gather",
  renderChunk(code, { path }) {
    if (this.format !== "esm") return;
    const unordered = toConstants(code, []);
    if (basename(path) !== "index.js") return unordered;
    const whole = unordered.code;
    // What every user bundles is settled first, and the rest fits in around it.
    const core = whole.replace(/^export \{.*/m, "export { createSession };");
    return toConstants(code, findOrder(whole, findOrder(core, [])));
  },
};
