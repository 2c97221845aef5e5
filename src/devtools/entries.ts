// The entries of the timeline. Stories that begin alike fold into one entry.
import type { Step, StepKind } from "./story.js";

const MAX_ENTRIES = 200;
const MAX_NAMES = 200;
const MAX_WATCHERS = 30;
/** An entry moves to the top only after this many quiet milliseconds, so that two feeds keep still. */
const QUIET = 1000;

/** How often a watcher was held back, and how often it really ran. */
export type RunCounts = Record<"held" | "run", number>;

export class Entry {
  count = 0;
  /** How often its flag has fired in all. A feed may go through many flags. */
  frequency = 0;
  /** The time of all its stories. */
  ms = 0;
  /** The top steps of two of its stories. */
  latest: Step;
  slowest: Step;
  /** By the name of each watcher that its trigger woke. */
  readonly watchers = new Map<string, RunCounts>();
  /** Grows with each change, so that only what has changed is drawn again. */
  version = 0;
  #names = new Set<string>();

  constructor(first: Step) {
    this.latest = first;
    this.slowest = first;
  }

  add(top: Step): void {
    let counted = 0;
    this.count++;
    this.latest = top;
    this.#noteName(top);
    top.story.reader = {
      onKept: (step) => this.#noteName(step),
      onTimed: (step, was) => {
        this.ms += top.ms - counted;
        counted = top.ms;
        if (top.ms >= this.slowest.ms) this.slowest = top;
        if (step.parent === top) this.#countRun(step, was);
        this.version++;
      },
    };
  }

  /** `query` is in lower case. */
  matches(query: string): boolean {
    return [...this.#names].some((name) => name.includes(query));
  }

  #noteName({ name, detail }: Step): void {
    if (this.#names.size < MAX_NAMES) this.#names.add(`${name} ${detail}`.toLowerCase());
    this.version++;
  }

  #countRun({ kind, name, describe }: Step, was: StepKind | undefined): void {
    const isLeftOut = describe !== undefined;
    if (isLeftOut || (kind !== "held" && kind !== "run")) return;
    const counts = this.watchers.get(name) ?? { held: 0, run: 0 };
    if (this.watchers.size < MAX_WATCHERS) this.watchers.set(name, counts);
    counts[kind]++;
    if (was === "held") counts.held--;
  }
}

export class Entries {
  /** Oldest first. */
  #byKey = new Map<string, Entry>();

  add(top: Step, frequency = 0): void {
    const key = JSON.stringify([top.kind, top.name, top.detail]);
    const entry = this.#byKey.get(key) ?? new Entry(top);
    if (top.story.time - entry.latest.story.time >= QUIET) this.#byKey.delete(key);
    this.#byKey.set(key, entry);
    entry.add(top);
    entry.frequency = Math.max(frequency, entry.count);
    if (this.#byKey.size > MAX_ENTRIES) this.#dropOne();
  }

  /** Newest first. */
  list(query: string): Entry[] {
    const all = [...this.#byKey.values()].reverse();
    return query ? all.filter((entry) => entry.matches(query)) : all;
  }

  clear(): void {
    this.#byKey.clear();
  }

  /** The most frequent of the older half goes, as it will be back, and a rare one will not. */
  #dropOne(): void {
    let chosen = { key: "", frequency: -1 };
    let seen = 0;
    for (const [key, { frequency }] of this.#byKey) {
      if (frequency > chosen.frequency) chosen = { key, frequency };
      seen++;
      if (seen === MAX_ENTRIES / 2) break;
    }
    this.#byKey.delete(chosen.key);
  }
}
