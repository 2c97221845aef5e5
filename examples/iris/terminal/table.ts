import type { Session } from "gargoyle-flags";
import { MEASURES, type IrisStore } from "../store.js";

const formatRow = (cells: string[]): string => cells.map((cell) => cell.padStart(12)).join("");

export function mountTable(
  scope: Session<"iris">,
  store: IrisStore,
  print: (text: string) => void,
): void {
  scope.on("iris", function drawTable() {
    const rows = store.result.map((flower) =>
      formatRow([...MEASURES.map((measure) => flower[measure].toFixed(1)), flower.species]),
    );
    const [max, mean] = [store.max("sepalLength"), store.mean("sepalLength")];
    const summary = `Sepal length: maximum ${+max.toFixed(3)}, mean ${+mean.toFixed(3)}`;
    print([formatRow([...MEASURES, "species"]), ...rows, summary, ""].join("\n"));
  });
}
