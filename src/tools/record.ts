import type { Session } from "gargoyle-flags";
import { scopeOf } from "../internal/index.js";
import type { Cause, Watcher } from "../internal/index.js";
import { tap } from "./tap.js";
import { oneLine } from "./text.js";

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

/** Arranges triggers and runs under what caused them. */
class Trace {
  #roots: Line[] = [];
  #triggers = new WeakMap<Cause, Line>();
  #lastRunOf = new WeakMap<Watcher, { line: Line; cause: Cause | undefined }>();
  #lastWokenBy = new WeakMap<Cause, Line>();

  #add(text: string, parent: Line | undefined): Line {
    const line = { text: oneLine(text), effects: [] };
    (parent?.effects ?? this.#roots).push(line);
    return line;
  }

  addTrigger(cause: Cause, by: Watcher | undefined): void {
    const run = by && this.#lastRunOf.get(by);
    const delivered = cause._parent;
    // A clean-up's trigger belongs to what is being delivered now, not to the run that it undoes.
    const parent =
      delivered && run?.cause !== delivered ? this.#triggers.get(delivered) : run?.line;
    this.#triggers.set(cause, this.#add(`trigger ${cause._flag._name}`, parent));
  }

  addRun(watcher: Watcher, cause: Cause | undefined, woken: boolean): void {
    // A run at creation belongs to the watcher that is running.
    const parent = cause && (woken ? this.#triggers : this.#lastWokenBy).get(cause);
    const line = this.#add(`run ${watcher._name}`, parent);
    this.#lastRunOf.set(watcher, { line, cause });
    if (cause && woken) this.#lastWokenBy.set(cause, line);
  }

  toString(): string {
    const output: string[] = [];
    const stack: [Line, string][] = [];
    const pushAll = (lines: Line[], indent: string): void => {
      for (let index = lines.length; index--;) stack.push([lines[index]!, indent]);
    };
    pushAll(this.#roots, "");
    while (stack.length) {
      const [line, indent] = stack.pop()!;
      output.push(indent + line.text);
      pushAll(line.effects, `${indent}  `);
    }
    return output.join("\n");
  }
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
  let trace = new Trace();

  const stop = tap(scopeOf(session), ({ kind, event, watcher, cause }) => {
    if (kind === "trigger") {
      triggers.push(event.flag);
      trace.addTrigger(cause!, watcher);
    } else if (kind === "run") {
      runs.push(event.watcher);
      trace.addRun(watcher!, cause, event.flag !== undefined);
    }
  });

  return {
    triggers,
    runs,
    trace: () => trace.toString(),
    clear() {
      triggers.length = runs.length = 0;
      trace = new Trace();
    },
    stop,
  };
}
