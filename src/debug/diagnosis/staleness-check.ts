// Deciding whether one view, derived value or guard is stale, over as many checks as that takes.
import { copyDeep, type Work } from "../../data/baseline.js";
import { searchForChange, type Change, type Matches } from "../../data/changes.js";
import type { Flag, Scope } from "../../internal/index.js";
import { readsClock, type Aside } from "./aside.js";
import type { Finding } from "./problems.js";

/** What is checked, from one of its updates to the next. */
export interface Subject {
  root: Scope;
  /** What it has. It is missing while there was no time to copy that. */
  baseline?: { value: unknown };
  kind: "view" | "derived value" | "guard";
  /** False once it has been updated, or has gone. */
  isCurrent(): boolean;
  /** False while a trigger is on its way to it. */
  isAtRest(): boolean;
  flags(): Flag[];
  /** Calls its function so many times in a row. Returns nothing if it cannot be called again. */
  read(times: number): Aside | undefined;
  /** Returns a write to its value that a comparison with the baseline would not show. */
  findWrite?(): Change | undefined;
  hasFiredOwnFlag?: (object: object) => boolean;
  /** Called if it gives a new result at each call. */
  onUnsteady?(): void;
  toProblem(change: Change): Finding;
}

/** What the staleness checks of one check share. */
export interface Round {
  /** Report a change at its first sighting. */
  isManual: boolean;
  matches: Matches;
  /** The flags whose data has changed again since the last check. */
  moving: Set<Flag>;
}

/** The first sighting may be of async work that has yet to reach its trigger. */
const SIGHTINGS = 2;
/** While the data is still changing, or an async watcher is at work. */
const SIGHTINGS_WHILE_BUSY = 30;
const MAX_EXTRA_READS = 20;
const EXTRA_READS_TIME = 2;

/** Lets a `read` that tells the time show it. A fake clock never moves, hence the bound. */
function waitForClock(): void {
  const start = Date.now();
  let spins = 0;
  while (spins < 1e5 && Date.now() === start) spins++;
}

/** Whether reads in a row agree. One that gives a new result at each call is not stale. */
function* isSteady(subject: Subject): Work<boolean> {
  const first = subject.read(1)?._value;
  waitForClock();
  const deadline = performance.now() + EXTRA_READS_TIME;
  // Its buffers are put back after each read, so one that adds to a list shows that only in two calls.
  const others = [subject.read(2)?._value];
  while (others.length < MAX_EXTRA_READS && performance.now() < deadline) {
    others.push(subject.read(1)?._value);
  }
  for (const other of others) {
    if (yield* searchForChange(first, other, { isOfView: true })) return false;
  }
  return true;
}

export class StalenessCheck {
  /** Set while its problem is listed. */
  withdraw: (() => void) | undefined;
  /** The change, a copy of the data when it was last seen to move, and how many checks saw it. */
  #suspect: { change: Change; data: unknown; sightings: number } | undefined;

  constructor(readonly subject: Subject) {}

  close(): void {
    this.withdraw?.();
    this.withdraw = undefined;
    this.#suspect = undefined;
  }

  *examine(round: Round): Work<void> {
    const { subject } = this;
    const now = subject.read(1);
    if (!now || now._failed) return;
    if (!subject.baseline) {
      subject.baseline = { value: yield* copyDeep(now._value, true) };
      return;
    }
    const search = {
      matches: round.matches,
      isOfView: subject.kind !== "guard",
      hasFiredOwnFlag: subject.hasFiredOwnFlag,
    };
    const change =
      subject.findWrite?.() ?? (yield* searchForChange(subject.baseline.value, now._value, search));
    if (!change) this.close();
    else if (!this.withdraw) yield* this.#sight(change, now._value, round);
  }

  *#sight(change: Change, value: unknown, round: Round): Work<void> {
    const { subject } = this;
    const last = this.#suspect;
    this.#suspect = undefined;
    if (!(yield* isSteady(subject))) return subject.onUnsteady?.();
    const hasMoved = last && (yield* searchForChange(last.data, value, { isOfView: true }));
    if ((hasMoved || subject.kind === "derived value") && readsClock(() => subject.read(1))) return;
    if (hasMoved) for (const flag of subject.flags()) round.moving.add(flag);
    const data = last && !hasMoved ? last.data : yield* copyDeep(value, true);
    this.#suspect = { change, data, sightings: (last?.sightings ?? 0) + 1 };
  }

  /** Once all staleness checks of `round` have examined: the problem to raise, if it is time to. */
  conclude({ isManual, moving }: Round): Finding | undefined {
    const { subject } = this;
    const suspect = this.#suspect;
    if (!suspect || !subject.isCurrent() || !subject.isAtRest()) return undefined;
    const isMoving = !isManual && subject.flags().some((flag) => moving.has(flag));
    const isBusy = isMoving || subject.root._queue._pending > 0;
    const neededAtRest = isManual ? 1 : SIGHTINGS;
    if (suspect.sightings < (isBusy ? SIGHTINGS_WHILE_BUSY : neededAtRest)) return undefined;
    this.#suspect = undefined;
    return subject.toProblem(suspect.change);
  }
}
