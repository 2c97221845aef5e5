// @vitest-environment happy-dom
import mermaid from "mermaid";
import { expect, test } from "vitest";
import { createSession } from "gargoyle-flags";
import { guard, inspect } from "gargoyle-flags/debug";
import { HOSTILE_NAMES } from "../../hostile-names";

/** What Mermaid's own parser makes of a graph. */
async function parse(graph) {
  await mermaid.parse(graph);
  const { db } = await mermaid.mermaidAPI.getDiagramFromText(graph);
  // Mermaid holds entities in this form until it renders them.
  const label = (id) =>
    db
      .getVertices()
      .get(id)
      .text.replace(/ﬂ°°(\d+)¶ß/g, (_, code) => String.fromCodePoint(code));
  const verb = ({ stroke, text }) => (stroke === "dotted" ? "triggers" : text || "wakes");
  return {
    nodes: [...db.getVertices().keys()].map(label),
    edges: db.getEdges().map((edge) => `${label(edge.start)} ${verb(edge)} ${label(edge.end)}`),
  };
}

test("the graph has earlier watchers, derived values and the triggers seen", async () => {
  const session = createSession().init("filter", "rows", "idle");
  const row = new (class Row {})();
  const table = session.scope("table").init(row);
  const inner = session.derive(() => session.watch("rows"));
  const outer = session.derive(() => inner());
  session.on("filter", () => session.trigger("rows"), { name: "recompute" });
  session.on("filter", () => session.trigger(row), { name: "gone", once: true });
  table.observe(() => [outer(), table.watch(row)], { name: "draw" });
  table.onDispose(() => {});
  guard(session, "idle", () => 1);
  const { graph } = inspect(table);
  session.scope("controls").trigger("filter");
  session.flush();

  const { nodes, edges } = await parse(graph());
  expect(nodes).toEqual([
    "filter",
    "rows",
    "idle",
    "recompute",
    "draw in table",
    "Row",
    "controls",
    "gone",
  ]);
  expect(edges).toEqual([
    "filter wakes recompute",
    "recompute triggers rows",
    "Row wakes draw in table",
    "rows derived draw in table",
    "controls triggers filter",
    "gone triggers Row",
  ]);
});

test("watchers that share a name stay apart", async () => {
  const session = createSession().init("a", "b");
  session.on("a", () => {});
  session.on("b", () => {});
  expect((await parse(inspect(session).graph())).nodes).toEqual([
    "a",
    "b",
    "anonymous",
    "anonymous",
  ]);
});

test.each(HOSTILE_NAMES)("the name %j stays text", async (name) => {
  const session = createSession().init(name);
  session.on(name, () => {}, { name });
  const shown = name.replace("\n", "\\n");
  expect(await parse(inspect(session).graph())).toEqual({
    nodes: [shown, shown],
    edges: [`${shown} wakes ${shown}`],
  });
});
