// A story is all that came of one trigger, or of one computation that has no cause: a tree of steps.
// The steps that it keeps hold only text and numbers, so a story keeps no session alive.

export type StepKind = "trigger" | "run" | "held" | "compute" | "error";

export interface Label {
  name: string;
  detail: string;
}

export interface Step extends Label {
  kind: StepKind;
  /** How long a run or a computation took. For a trigger, how long all that is below it took. */
  ms: number;
  parent: Step | undefined;
  /** The nearest step above it that is kept, if `parent` was not when it began. */
  shortCut: Step | undefined;
  effects: Step[];
  story: Story;
  /** Set until it is kept. To word a step costs more than to time it. */
  describe: (() => Label) | undefined;
}

/** Whoever lists a story, and must learn how it goes on. */
export interface Reader {
  onKept(step: Step): void;
  /** A run has taken more time, or has changed from held back to real. `was` is its kind until now. */
  onTimed(step: Step, was: StepKind | undefined): void;
}

export interface Story {
  /** The date of its start. */
  time: number;
  /** How many steps belong to it, those that were left out too. */
  size: number;
  kept: number;
  reader?: Reader;
}

const MAX_STEPS = 30;
/** Errors and slow steps get more room, so that a crowd of quick runs does not hide one. */
const MAX_STEPS_WITH_NOTABLE = 60;

function keep(step: Step): void {
  // Not by recursion, as a chain of triggers can be very long.
  for (let each: Step | undefined = step; each?.describe; each = each.parent) {
    Object.assign(each, each.describe());
    each.describe = undefined;
    each.parent?.effects.push(each);
    each.story.kept++;
    each.story.reader?.onKept(each);
  }
}

export function keepIfRoom(step: Step): void {
  let kept = step.story.kept;
  for (let each: Step | undefined = step; each?.describe; each = each.parent) {
    kept++;
    if (kept > MAX_STEPS_WITH_NOTABLE) return;
  }
  keep(step);
}

/** With no parent, it starts a story. */
export function addStep(kind: StepKind, parent: Step | undefined, describe: () => Label): Step {
  const story = parent?.story ?? { time: Date.now(), size: 0, kept: 0 };
  const shortCut = parent?.describe && (parent.shortCut ?? parent.parent);
  const step: Step = {
    kind,
    name: "",
    detail: "",
    ms: 0,
    parent,
    shortCut,
    effects: [],
    story,
    describe,
  };
  story.size++;
  if (story.kept < MAX_STEPS || kind === "error") keepIfRoom(step);
  return step;
}

/** Adds the time of `step` to the triggers above it. The short cuts keep a long chain linear. */
export function addTimeAbove(step: Step, ms: number): void {
  for (let each = step.parent; each; each = each.shortCut ?? each.parent) {
    if (each.kind === "trigger") each.ms += ms;
  }
}
