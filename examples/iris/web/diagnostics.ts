import type { Session } from "gargoyle-flags";
import { guard } from "gargoyle-flags/debug";
import { record } from "gargoyle-flags/testing";
import type { IrisStore } from "../store.js";

/** Shows the trace of the last trigger, and the guard's warning when one is missing. */
export function mountDiagnostics(
  element: HTMLElement,
  scope: Session<"iris">,
  store: IrisStore,
): void {
  const traceView = element.querySelector("pre")!;
  const warning = element.querySelector("[role=alert]")!;
  const { trace, clear } = record(scope);
  const read = (): object => ({
    rowCount: store.rowCount,
    multiplier: store.multiplier,
    result: store.result,
  });
  guard(scope, "iris", read, { every: 200 });

  scope.events.on("trigger", ({ flag, by }) => {
    if (!by) clear();
    if (flag === "iris") warning.textContent = "";
  });
  scope.events.on("*", () =>
    queueMicrotask(() => (traceView.textContent = trace() || traceView.textContent)),
  );
  scope.events.on("error", ({ error }) => {
    warning.textContent = error instanceof Error ? error.message : String(error);
  });
}
