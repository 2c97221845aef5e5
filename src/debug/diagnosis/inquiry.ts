// Deciding whether one view or derived value is stale, over as many checks as that takes.
import { copyDeep, type Work } from "../../data/baseline.js";
import { searchForChange, type Change, type Matches } from "../../data/changes.js";
import type { Flag, Scope } from "../../internal/index.js";
import { tellsTime, type Aside } from "./aside.js";
import type { Problem } from "./problems.js";

/** What is checked, from one of its updates to the next. */
export interface Subject {
  root: Scope;
  /** What it has. It is missing while there was no time to copy that. */
  baseline?: { value: unknown };
  isDerived: boolean;
  /** False once it has been updated, or has gone. */
  isCurrent(): boolean;
  /** False while a trigger is on its way to it. */
  isAtRest(): boolean;
  flags(): Flag[];
  /** Returns nothing if it cannot be read again. */
  read(): Aside | undefined;
  isExcused?: (object: object) => boolean;
  /** Called if it gives a new result at each call. */
  onUnsteady?(): void;
  toProblem(change: Change): Problem;
}

/** What the inquiries of one check share. */
export interface Check {
  /** Report a change at its first sighting. */
  isUrgent: boolean;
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
  const first = subject.read()?._value;
  waitForClock();
  const deadline = performance.now() + EXTRA_READS_TIME;
  const others: unknown[] = [];
  do others.push(subject.read()?._value);
  while (others.length < MAX_EXTRA_READS && performance.now() < deadline);
  for (const other of others) {
    if (yield* searchForChange(first, other, { isOfView: true })) return false;
  }
  return true;
}

export class Inquiry {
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

  *examine(check: Check): Work<void> {
    const { subject } = this;
    const now = subject.read();
    if (!now || now._failed) return;
    if (!subject.baseline) {
      subject.baseline = { value: yield* copyDeep(now._value, true) };
      return;
    }
    const search = { matches: check.matches, isOfView: true, isExcused: subject.isExcused };
    const change = yield* searchForChange(subject.baseline.value, now._value, search);
    if (!change) this.close();
    else if (!this.withdraw) yield* this.#sight(change, now._value, check);
  }

  *#sight(change: Change, value: unknown, check: Check): Work<void> {
    const { subject } = this;
    const last = this.#suspect;
    this.#suspect = undefined;
    if (!(yield* isSteady(subject))) return subject.onUnsteady?.();
    const hasMoved = last && (yield* searchForChange(last.data, value, { isOfView: true }));
    if ((hasMoved || subject.isDerived) && tellsTime(() => subject.read())) return;
    if (hasMoved) for (const flag of subject.flags()) check.moving.add(flag);
    const data = last && !hasMoved ? last.data : yield* copyDeep(value, true);
    this.#suspect = { change, data, sightings: (last?.sightings ?? 0) + 1 };
  }

  /** Once all inquiries of `check` have examined: the problem to raise, if it is time to. */
  conclude({ isUrgent, moving }: Check): Problem | undefined {
    const { subject } = this;
    const suspect = this.#suspect;
    if (!suspect || !subject.isCurrent() || !subject.isAtRest()) return undefined;
    const isMoving = !isUrgent && subject.flags().some((flag) => moving.has(flag));
    const isBusy = isMoving || subject.root._queue._pending > 0;
    const neededAtRest = isUrgent ? 1 : SIGHTINGS;
    if (suspect.sightings < (isBusy ? SIGHTINGS_WHILE_BUSY : neededAtRest)) return undefined;
    this.#suspect = undefined;
    return subject.toProblem(suspect.change);
  }
}
