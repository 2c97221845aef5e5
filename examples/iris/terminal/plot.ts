import type { Session } from "gargoyle-flags";
import type { IrisStore } from "../store.js";

const LONGEST_BAR = 40;

export function mountPlot(
  scope: Session<"iris">,
  store: IrisStore,
  print: (text: string) => void,
): void {
  scope.on("iris", function drawPlot() {
    const unit = store.max("sepalLength") / LONGEST_BAR;
    const bars = store.result.map(
      ({ sepalLength }) =>
        `${sepalLength.toFixed(1).padStart(6)} ${"█".repeat(Math.round(sepalLength / unit))}`,
    );
    print(["Sepal length by row", ...bars, ""].join("\n"));
  });
}
