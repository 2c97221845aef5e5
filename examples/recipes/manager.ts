// A module manager. A host gives its modules the data and each other's outputs, without their
// importing one another. Two modules may read each other's outputs, as long as no output reads
// itself.
import type { Session } from "gargoyle-flags";

type Host = { filtered: () => number[]; outputs: Record<string, () => number> };
type Draw = (text: string) => void;

function count({ derive, observe }: Session<never>, { filtered, outputs }: Host, draw: Draw) {
  outputs.count = derive(() => filtered().length);
  return () => observe(() => draw(`${outputs.count()} rows, sum ${outputs.sum()}`));
}

function sum({ derive, observe }: Session<never>, { filtered, outputs }: Host, draw: Draw) {
  outputs.sum = derive(() => filtered().reduce((a, b) => a + b, 0));
  return () => observe(() => draw(`mean ${outputs.sum() / outputs.count()}`));
}

export function startHost(parent: Session<never>, raw: number[], draw: Draw) {
  const { derive, scope, trigger, watch } = parent.scope("host").init("filter");
  let minimum = 0;
  const filtered = derive(() => {
    watch("filter");
    return raw.filter((value) => value >= minimum);
  });
  const host: Host = { filtered, outputs: {} };
  // All modules publish their outputs before any view reads one.
  const views = [count, sum].map((module) => module(scope(), host, draw));
  for (const startView of views) startView();

  return function filter(value: number) {
    minimum = value;
    trigger("filter");
  };
}
