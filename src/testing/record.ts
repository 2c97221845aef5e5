import type { Session } from "gargoyle-flags";
import { scopeOf } from "../internal/index.js";
import { byCause } from "../internal/causes.js";
import { tap, type Tapped } from "../internal/tap.js";
import { oneLine } from "../internal/text.js";

/** What `record` returns. */
export interface Recording {
  /** The names of the flags that fired, in order. */
  readonly triggers: string[];
  /** The names of the watchers that ran, in order. */
  readonly runs: string[];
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
  const stack: [Line, string][] = [];
  const pushAll = (lines: Line[], indent: string): void => {
    for (let index = lines.length; index--;) stack.push([lines[index]!, indent]);
  };
  pushAll(roots, "");
  while (stack.length) {
    const [line, indent] = stack.pop()!;
    output.push(indent + line.text);
    pushAll(line.effects, `${indent}  `);
  }
  return output.join("\n");
}

/**
 * Records a session's triggers and runs from now on.
 *
 * @example
 * const { triggers, trace } = record(session);
 */
export function record(session: Session): Recording {
  const triggers: string[] = [];
  const runs: string[] = [];
  const roots: Line[] = [];

  function addLine({ kind, event }: Tapped, parent: Line | undefined): Line {
    const name = kind === "trigger" ? event.flag : event.watcher!;
    const line = { text: oneLine(`${kind} ${name}`), effects: [] };
    (kind === "trigger" ? triggers : runs).push(name);
    (parent?.effects ?? roots).push(line);
    return line;
  }
  let arrange = byCause(addLine);

  return {
    triggers,
    runs,
    trace: () => print(roots),
    clear() {
      triggers.length = runs.length = roots.length = 0;
      arrange = byCause(addLine);
    },
    stop: tap(scopeOf(session), (tapped) => tapped.kind === "error" || arrange(tapped)),
  };
}
