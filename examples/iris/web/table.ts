import type { Session } from "gargoyle-flags";
import { useWatch } from "gargoyle-flags/vue";
import { createApp, h, type VNode } from "vue";
import { countRows, MEASURES, type Flower, type IrisStore } from "../store.js";

const HEADINGS = ["Sepal length", "Sepal width", "Petal length", "Petal width", "Species"];

const row = (flower: Flower): VNode =>
  h(
    "tr",
    [...MEASURES.map((measure) => flower[measure].toFixed(1)), flower.species].map((text) =>
      h("td", text),
    ),
  );

export function mountTable(element: HTMLElement, scope: Session<"iris">, store: IrisStore): void {
  createApp({
    setup() {
      let renders = 0;
      const view = useWatch(
        "iris",
        () => ({ rows: store.result, mean: store.mean("sepalLength") }),
        scope,
      );
      return () => [
        h("h2", [
          "Table ",
          h("small", "Vue"),
          h("span", { class: "renders" }, `renders: ${++renders}`),
        ]),
        h(
          "p",
          `${countRows(view.value.rows.length)}, mean sepal length ${+view.value.mean.toFixed(3)}`,
        ),
        h("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": "Rows" }, [
          h("table", [
            h(
              "thead",
              h(
                "tr",
                HEADINGS.map((text) => h("th", { scope: "col" }, text)),
              ),
            ),
            h("tbody", view.value.rows.map(row)),
          ]),
        ]),
      ];
    },
  }).mount(element);
}
