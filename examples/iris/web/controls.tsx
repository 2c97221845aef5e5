import type { Session } from "gargoyle-flags";
import { useWatch } from "gargoyle-flags/react";
import { useRef, useState, type ReactElement } from "react";
import { createRoot } from "react-dom/client";
import { countRows, type IrisStore } from "../store.js";

type Scope = Session<"iris" | "title">;

const PRESETS = [
  [150, 2],
  [100, 1],
  [75, 10],
  [30, 1],
] as const;

function Controls({ scope, store }: { scope: Scope; store: IrisStore }): ReactElement {
  const renders = useRef(0);
  const nextPreset = useRef(0);
  const title = useWatch("title", () => store.title, scope);
  const triggers = useWatch("iris", undefined, scope);
  const [lastChange, setLastChange] = useState({ afterTriggers: -1 });
  const viewsAreBehind = lastChange.afterTriggers === triggers;

  function change(rowCount: number, multiplier: number): void {
    store.select(rowCount, multiplier);
    setLastChange({ afterTriggers: triggers });
  }

  function changeToNextPreset(): void {
    const [rowCount, multiplier] = PRESETS[nextPreset.current++ % PRESETS.length]!;
    change(rowCount, multiplier);
  }

  function rename(text: string): void {
    store.title = text;
    scope.trigger("title");
  }

  return (
    <>
      <h2>
        Controls <small>React</small> <span className="renders">renders: {++renders.current}</span>
      </h2>
      <div className="steps">
        <button onClick={changeToNextPreset}>1. Change the data</button>
        <button className={viewsAreBehind ? "due" : ""} onClick={() => scope.trigger("iris")}>
          2. Trigger
        </button>
      </div>
      <p role="status" className={viewsAreBehind ? "behind" : ""}>
        The store holds {countRows(store.rowCount)} × {store.multiplier}.{" "}
        {viewsAreBehind ? "The views have not been told." : "The views are up to date."}
      </p>
      <label>
        Rows <b>{store.rowCount}</b>
        <input
          type="range"
          min={1}
          max={store.flowers.length}
          value={store.rowCount}
          onChange={(event) => change(event.target.valueAsNumber, store.multiplier)}
        />
      </label>
      <label>
        Multiplier <b>× {store.multiplier}</b>
        <input
          type="range"
          min={1}
          max={10}
          value={store.multiplier}
          onChange={(event) => change(store.rowCount, event.target.valueAsNumber)}
        />
      </label>
      <label>
        Plot title, on a flag of its own
        <input type="text" value={title} onChange={(event) => rename(event.target.value)} />
      </label>
    </>
  );
}

export function mountControls(element: HTMLElement, scope: Scope, store: IrisStore): void {
  createRoot(element).render(<Controls scope={scope} store={store} />);
}
