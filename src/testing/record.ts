import type { Session } from "gargoyle-flags";
import { oneLine, scopeOf, stopWith, tap, type Tapped } from "../internal/index.js";
import { byCause } from "./causes.js";
import { listComputations } from "./computations.js";

/** What `record` returns. */
export interface Recording {
  /** The names of the flags that fired, in order. */
  readonly triggers: string[];
  /** The names of the watchers that ran, in order. */
  readonly runs: string[];
  /** The names of the derived values that were computed, in the order in which they began. */
  readonly computed: string[];
  /** The triggers and runs, one a line, indented by cause. */
  trace(this: void): string;
  /** Forgets what was recorded, and goes on recording. */
  clear(this: void): void;
  /** Stops recording, and keeps what was recorded. */
  stop(this: void): void;
}

interface Line {
  text: string;
  effects: Line[];
}

function print(roots: Line[]): string {
  const output: string[] = [];
  // A stack and not recursion, as a chain of triggers can be very long.
  const stack: { line: Line; indent: string }[] = [];
  const pushAll = (lines: Line[], indent: string): void => {
    for (const line of [...lines].reverse()) stack.push({ line, indent });
  };
  pushAll(roots, "");
  for (let next = stack.pop(); next; next = stack.pop()) {
    output.push(next.indent + next.line.text);
    pushAll(next.line.effects, `${next.indent}  `);
  }
  return output.join("\n");
}

/**
 * Records a session's triggers, runs and computations from now on.
 *
 * @example
 * const { triggers, trace } = record(session);
 */
export function record(session: Session): Recording {
  const scope = scopeOf(session);
  const triggers: string[] = [];
  const runs: string[] = [];
  const computed: string[] = [];
  const roots: Line[] = [];

  function addLine({ kind, event }: Tapped, parent: Line | undefined): Line {
    const name = kind === "trigger" ? event.flag : (event.watcher ?? "");
    const line = { text: oneLine(`${kind} ${name}`), effects: [] };
    (kind === "trigger" ? triggers : runs).push(name);
    (parent?.effects ?? roots).push(line);
    return line;
  }
  let arrange = byCause(addLine);
  const stops = [
    tap(scope, (tapped) => {
      if (tapped.kind !== "error") arrange(tapped);
    }),
    stopWith(scope, listComputations(scope._root, computed)),
  ];

  return {
    triggers,
    runs,
    computed,
    trace: () => print(roots),
    clear() {
      for (const list of [triggers, runs, computed, roots]) list.length = 0;
      arrange = byCause(addLine);
    },
    stop: () => stops.forEach((stop) => stop()),
  };
}
