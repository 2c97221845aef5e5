// A tsup plugin. It makes each function a constant, which is shorter and runs faster, and puts the
// main entry's in the order that find-order.js found. Stack traces keep their names.
import { basename } from "node:path";
import { transformSync, types } from "@babel/core";
import bestOrder from "./order.json" with { type: "json" };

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

export const gather = {
  name: "gather",
  renderChunk(code, { path }) {
    if (this.format !== "esm") return;
    return toConstants(code, basename(path) === "index.js" ? bestOrder : []);
  },
};
