import type { Session } from "gargoyle-flags";
import type { IrisStore } from "../store.js";

export interface Controls {
  /** Changes the data, and refreshes nothing. */
  change(rowCount: number, multiplier: number): void;
  /** Tells whoever watches that the data is ready. */
  show(): void;
}

export function mountControls(scope: Session<"iris">, store: IrisStore): Controls {
  return {
    change: (rowCount, multiplier) => store.select(rowCount, multiplier),
    show: () => scope.trigger("iris"),
  };
}
