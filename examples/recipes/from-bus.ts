// An existing mitt bus. An app already has a bus, and its views should move to flags one at a time.
import type { Session } from "gargoyle-flags";
import type { Emitter } from "mitt";

export function followBus(parent: Session<never>, bus: Emitter<{ loaded: string[] }>) {
  const scope = parent.init("rows").scope("bus");
  const store = { rows: [] as string[] };

  // The payload goes into the store. The bus's other handlers go on as before.
  function onLoaded(rows: string[]) {
    store.rows = rows;
    scope.trigger("rows");
  }
  bus.on("loaded", onLoaded);
  scope.onDispose(() => bus.off("loaded", onLoaded));

  return { store, stop: scope.dispose };
}
