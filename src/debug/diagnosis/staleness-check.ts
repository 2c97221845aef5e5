// Deciding whether one view, derived value or guard is stale, over as many checks as that takes.
import { copyDeep, type Work } from "../../data/baseline.js";
import { searchForChange, type Change, type Matches } from "../../data/changes.js";
import type { Scope, Source } from "../../internal/index.js";
import type { Aside } from "./aside.js";
import { asksForTime, waitForClock } from "./clock.js";
import { advanceClock } from "./other-flags.js";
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
  /** The flags and derived values that it follows. */
  sources(): Source[];
  /** Calls its function so many times in a row. Returns nothing if it cannot be called again. */
  read(times: number): Aside | undefined;
  /** Returns a write to its value that a comparison with the baseline would not show. */
  findWrite?(): Change | undefined;
  hasFiredOwnFlag?: (object: object) => boolean;
  /** Called if its result differs for a reason that is not the data. */
  onUnsteady?(reason: "clock" | "unsteady"): void;
}

/** What the staleness checks of one check share. */
export interface Round {
  /** Report a change at its first sighting. */
  isManual: boolean;
  matches: Matches;
  /** What those subjects follow whose data has changed again since the last check. */
  moving: Source[];
}

/** What may yet lead to a trigger, and so is a reason to wait with a report. */
export interface Activity {
  /** Whether data behind `source` is still changing. */
  isMoving(source: Source): boolean;
  /** Whether an async or delayed run may be on its way to announce a change, first seen at `seenAt`. */
  isAtWork(root: Scope, seenAt: number): boolean;
}

interface Suspect {
  change: Change;
  /** A copy of the data when it was last seen to move. */
  data: unknown;
  /** How many checks have seen it. */
  sightings: number;
  /** The context's `_version` at the first of those. */
  seenAt: number;
}

/** The first sighting may be of async work that has yet to reach its trigger. */
const SIGHTINGS = 2;
/** While the data is still changing, or an async watcher is at work. */
const SIGHTINGS_WHILE_BUSY = 30;
const MAX_EXTRA_READS = 20;
const EXTRA_READS_TIME = 2;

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

export class StalenessCheck<Checked extends Subject = Subject> {
  /** Set while its problem is listed. */
  withdraw: (() => void) | undefined;
  #suspect: Suspect | undefined;

  constructor(readonly subject: Checked) {}

  close(): void {
    this.withdraw?.();
    this.withdraw = undefined;
    this.#suspect = undefined;
  }

  *examine(round: Round): Work<void> {
    const subject: Subject = this.subject;
    const now = subject.read(1);
    if (!now || now._failed) return;
    if (!subject.baseline) {
      subject.baseline = { value: yield* copyDeep(now._value, true) };
      return;
    }
    const search = {
      matches: round.matches,
      isOfView: subject.kind !== "guard",
      isOfResults: subject.kind === "derived value",
      hasFiredOwnFlag: subject.hasFiredOwnFlag,
    };
    const change =
      subject.findWrite?.() ?? (yield* searchForChange(subject.baseline.value, now._value, search));
    if (!change) this.close();
    else if (now.sawStandIn) yield* this.examine(round);
    else if (!this.withdraw) yield* this.#sight(change, now._value, round);
  }

  *#sight(change: Change, value: unknown, round: Round): Work<void> {
    const { subject } = this;
    const last = this.#suspect;
    this.#suspect = undefined;
    const isOfDerived = subject.kind === "derived value";
    if (isOfDerived && asksForTime(() => subject.read(1))) return subject.onUnsteady?.("clock");
    if (!(yield* isSteady(subject))) return subject.onUnsteady?.("unsteady");
    const hasMoved = last && (yield* searchForChange(last.data, value, { isOfView: true }));
    if (hasMoved && !isOfDerived && asksForTime(() => subject.read(1))) return;
    if (hasMoved) for (const source of subject.sources()) round.moving.push(source);
    const data = last && !hasMoved ? last.data : yield* copyDeep(value, true);
    const sightings = (last?.sightings ?? 0) + 1;
    this.#suspect = { change, data, sightings, seenAt: last?.seenAt ?? advanceClock() };
  }

  /** Once all staleness checks of a round have examined: the change to report, if it is time to. */
  conclude({ isManual }: Round, activity: Activity): Change | undefined {
    const { subject } = this;
    const suspect = this.#suspect;
    if (!suspect || !subject.isCurrent() || !subject.isAtRest()) return undefined;
    const isMoving = !isManual && subject.sources().some((source) => activity.isMoving(source));
    const isBusy = isMoving || activity.isAtWork(subject.root, suspect.seenAt);
    const neededAtRest = isManual ? 1 : SIGHTINGS;
    if (suspect.sightings < (isBusy ? SIGHTINGS_WHILE_BUSY : neededAtRest)) return undefined;
    this.#suspect = undefined;
    return suspect.change;
  }
}

/** A staleness check, for the length of one round. */
export interface Item {
  /** What lasts when the next staleness check takes its place. */
  key: object;
  staleness: StalenessCheck;
  toProblem(change: Change): Finding;
}
