// Turns the app's triggers, runs and computations into stories, and times them.
import type { SessionEvents } from "gargoyle-flags";
import { readAppTime } from "../debug/app-time.js";
import { nameOfDerived } from "../debug/naming.js";
import { context, describeError, isDerived } from "../internal/index.js";
import type { Cause, Derived, EnterHandler, Flag, Scope } from "../internal/index.js";
import type { Subscriber, Tapped, Watcher } from "../internal/index.js";
import { inScope, labelOfRun } from "./labels.js";
import { StaleMarks } from "./stale-marks.js";
import { addStep, addTimeAbove, keepIfRoom } from "./story.js";
import type { Label, Step, StepKind, Story } from "./story.js";

/** From this many milliseconds, a step is shown although its story is full. */
const SLOW = 1;

/** The time of one flag. It stands in for the flag, which would keep its session alive. */
interface Cost {
  ms: number;
}

/** A step, and the cost of the flag that it counts for. A run at creation has none. */
interface Counted {
  step: Step;
  cost: Cost | undefined;
}

/** A run or a computation that is under way. */
interface Open extends Counted {
  frame: Subscriber;
  /** The time of the runs inside it that count for a flag of their own, as sync listeners do. */
  innerRuns: number;
}

function charge(cost: Cost, step: Step, ms: number): void {
  cost.ms += ms;
  addTimeAbove(step, ms);
}

export class Recorder {
  #covers: (root: Scope) => boolean;
  #onStory: (top: Step, frequency?: number) => void;
  #open: Open[] = [];
  #triggers = new WeakMap<Cause, Step>();
  /** A wrapper's late run, and an error after an `await`, belong to this one. */
  #lastRuns = new WeakMap<Watcher, Counted>();
  /** A clean-up comes before its watcher's run is announced, and counts as part of that run. */
  #cleanUpTimes = new WeakMap<Watcher, number>();
  /** A run at creation, outside any other, is listed only once it leads to something. */
  #unlisted = new WeakSet<Step>();
  #firedIn = new WeakMap<Story, WeakSet<Flag>>();
  #costs = new WeakMap<Flag, Cost>();
  #marks = new StaleMarks<Counted>();
  /** The time of all the computations that stood apart from their readers. */
  #timeApart = 0;

  constructor(covers: (root: Scope) => boolean, onStory: (top: Step, frequency?: number) => void) {
    this.#covers = covers;
    this.#onStory = onStory;
  }

  /** The milliseconds of all the runs and computations that stand directly under a trigger of `flag`. */
  costOf(flag: Flag): number {
    return this.#costs.get(flag)?.ms ?? 0;
  }

  /** Forgets the triggers so far, and their times. */
  clear(): void {
    this.#costs = new WeakMap();
    this.#marks = new StaleMarks();
  }

  /** `caller` made the trigger, if that was outside any watcher. */
  note(tapped: Tapped, caller: string | undefined): void {
    const { kind, event, watcher, cause } = tapped;
    if (kind === "trigger") {
      this.#noteTrigger(event, cause, watcher, caller);
    } else if (kind === "run") {
      this.#noteRun(watcher, event.flag === undefined ? undefined : cause);
    } else {
      const label = { name: describeError(event.error), detail: inScope(event.scope) };
      this.#add(kind, this.#findDoer(watcher, cause), () => label);
    }
  }

  /** The hook of the core. Most frames are neither a watcher nor a derived value. */
  onEnter: EnterHandler = (fn) => {
    const frame = context._frame as Subscriber;
    if (isDerived(frame)) return this.#enterComputation(frame);
    if (frame._watcher !== frame || !this.#covers(frame._scope._root)) return undefined;
    const run = this.#lastRuns.get(frame);
    if (fn === frame._body) return run && this.#enterRun(frame, run);
    if (this.#open.at(-1)?.frame === frame) return undefined;
    if (frame._nesting) return this.#enterLateRun(frame, run);
    return frame._cause && this.#enterCleanUp(frame);
  };

  #add(kind: StepKind, parent: Step | undefined, describe: () => Label, frequency?: number): Step {
    if (parent && this.#unlisted.delete(parent)) this.#onStory(parent);
    const step = addStep(kind, parent, describe);
    if (!parent) this.#onStory(step, frequency);
    return step;
  }

  /** The step under which a trigger or an error stands. `delivered` is the trigger being delivered. */
  #findDoer(watcher: Watcher | undefined, delivered: Cause | undefined): Step | undefined {
    const open = this.#open.at(-1)?.step;
    const trigger = delivered && this.#triggers.get(delivered);
    const run = watcher && this.#lastRuns.get(watcher)?.step;
    if (watcher === this.#open.at(-1)?.frame) return open ?? trigger;
    // A throw is reported once its run has ended. A clean-up belongs to what is being delivered now.
    return trigger && run?.parent === trigger ? run : (open ?? trigger);
  }

  #noteTrigger(
    { flag, count, scope, by }: SessionEvents["trigger"],
    cause: Cause,
    watcher: Watcher | undefined,
    caller: string | undefined,
  ): void {
    const doer = this.#findDoer(watcher, cause._parent);
    // A late run that fires a flag of its own story is an animation, whose story would never end.
    const isNextLap = !cause._parent && doer && this.#firedIn.get(doer.story)?.has(cause._flag);
    const parent = isNextLap ? undefined : doer;
    const maker = parent ? undefined : (caller ?? by);
    const detail = maker ? `by ${maker} ${inScope(scope)}`.trim() : inScope(scope);
    const step = this.#add("trigger", parent, () => ({ name: flag, detail }), count);
    this.#triggers.set(cause, step);
    const fired = this.#firedIn.get(step.story) ?? new WeakSet();
    this.#firedIn.set(step.story, fired.add(cause._flag));
    const cost = this.#costs.get(cause._flag) ?? { ms: 0 };
    this.#costs.set(cause._flag, cost);
    this.#marks.spread(cause._flag, { step, cost });
  }

  #noteRun(watcher: Watcher, cause: Cause | undefined): void {
    const parent = cause ? this.#triggers.get(cause) : this.#open.at(-1)?.step;
    const describe = (): Label => labelOfRun(watcher);
    const isLedTo = cause !== undefined || parent !== undefined;
    const step = isLedTo ? this.#add("run", parent, describe) : addStep("run", undefined, describe);
    if (!isLedTo) this.#unlisted.add(step);
    this.#lastRuns.set(watcher, { step, cost: cause && this.#costs.get(cause._flag) });
  }

  /** A reader's clock stops during a computation that stands apart from it. */
  #readClock(): number {
    return readAppTime() - this.#timeApart;
  }

  /** Returns the function that ends `step`. `onLeave` gets its time, less that of `innerRuns`. */
  #time(
    frame: Subscriber,
    { step, cost }: Counted,
    onLeave: (ms: number) => boolean | void,
  ): () => void {
    const open: Open = { frame, step, cost: cost ?? this.#open.at(-1)?.cost, innerRuns: 0 };
    const depth = this.#open.length;
    const start = this.#readClock();
    this.#open.push(open);
    return () => {
      const ms = this.#readClock() - start;
      this.#open.length = depth;
      step.ms += ms;
      if (step.ms >= SLOW) keepIfRoom(step);
      const isCounted = onLeave(ms - open.innerRuns);
      const outer = this.#open.at(-1);
      if (outer) outer.innerRuns += isCounted ? ms : open.innerRuns;
    };
  }

  /** It stands apart from its reader, under the trigger that made it stale, if their flags differ. */
  #enterComputation(derived: Derived): (() => void) | undefined {
    const trigger = this.#marks.take(derived);
    if (!this.#covers(derived._scope._root)) return undefined;
    const reader = this.#open.at(-1);
    const cost = trigger?.cost === reader?.cost ? undefined : trigger?.cost;
    const parent = cost ? trigger : reader;
    const step = this.#add("compute", parent?.step, () => ({
      name: nameOfDerived(derived),
      detail: inScope(derived._scope.path),
    }));
    return this.#time(derived, { step, cost }, (ms) => {
      if (cost) {
        charge(cost, step, ms);
        this.#timeApart += ms;
      }
      step.story.reader?.onTimed(step, undefined);
    });
  }

  #enterRun(watcher: Watcher, { step, cost }: Counted): () => void {
    const holds = watcher._holds ?? 0;
    const was = step.kind === "held" ? step.kind : undefined;
    const cleanUpTime = this.#cleanUpTimes.get(watcher) ?? 0;
    this.#cleanUpTimes.delete(watcher);
    step.ms += cleanUpTime;
    return this.#time(watcher, { step, cost }, (ms) => {
      step.kind = (watcher._holds ?? 0) > holds ? "held" : "run";
      if (cost) charge(cost, step, ms + cleanUpTime);
      step.story.reader?.onTimed(step, was);
      return cost !== undefined;
    });
  }

  /** It takes the place of the run that was held back, under the trigger that led to it. */
  #enterLateRun(watcher: Watcher, last: Counted | undefined): () => void {
    if (last?.step.kind === "held") return this.#enterRun(watcher, last);
    const step = this.#add("run", last?.step.parent, () => labelOfRun(watcher));
    const run = { step, cost: last?.cost };
    this.#lastRuns.set(watcher, run);
    return this.#enterRun(watcher, run);
  }

  #enterCleanUp(watcher: Watcher): () => void {
    const start = this.#readClock();
    return () => {
      this.#cleanUpTimes.set(watcher, this.#readClock() - start);
    };
  }
}
