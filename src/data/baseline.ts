// A deep copy of any data, for the checks to compare with later. It cannot be used as data.
import { contentsOfSnapshot } from "./contents.js";
import { isData, isInstance, kindOf, OBJECT } from "./kinds.js";
import { shapeOf, type Shape } from "./shape.js";

/** Long work, which pauses often so that its caller can rest. */
export type Work<Result> = Generator<void, Result>;

export const STEPS_PER_PAUSE = 500;

const COPY: unique symbol = /* @__PURE__ */ Symbol.for("gargoyle-flags.copy");

/** Stands for an object. The values of its shape are copies in turn. */
export class Copy {
  /** `guard` and the panel may come from two bundles, each with a class of its own. */
  readonly [COPY] = true;

  constructor(
    readonly shape: Shape,
    readonly json: string | undefined,
  ) {}
}

export function isCopy(value: object): value is Copy {
  return Object.hasOwn(value, COPY);
}

/** The copy of each object so far. Copies that are taken with one of these share their parts. */
export type Copies = Map<object, Copy>;

/** What a value object, such as a date of some library, says that it is. */
export function jsonOf(object: object): string | undefined {
  if (!("toJSON" in object) || kindOf(object) !== OBJECT || !isInstance(object, OBJECT)) {
    return undefined;
  }
  try {
    return JSON.stringify(object);
  } catch {
    return undefined;
  }
}

/**
 * Copies `root` without changing it. What is not data stays as it is. With `isOfView`, so does a
 * snapshot, and the JSON of each value object is noted.
 */
export function* copyDeep(
  root: unknown,
  isOfView: boolean,
  copies: Copies = new Map(),
): Work<unknown> {
  const unfinished: Shape[] = [];
  function copyOf(value: unknown): unknown {
    if (!isData(value) || (isOfView && contentsOfSnapshot(value))) return value;
    const known = copies.get(value);
    if (known) return known;
    // First, as it may fill a cache.
    const json = isOfView ? jsonOf(value) : undefined;
    const copy = new Copy(shapeOf(value), json);
    copies.set(value, copy);
    unfinished.push(copy.shape);
    return copy;
  }

  const result = copyOf(root);
  let steps = 0;
  for (const shape of unfinished) {
    if (shape.bytes) shape.bytes = shape.bytes.slice();
    for (let at = 0; at < shape.values.length; at++) {
      shape.values[at] = copyOf(shape.values[at]);
      steps++;
      if (steps % STEPS_PER_PAUSE === 0) yield;
    }
  }
  return result;
}

/** Runs some work through its pauses. */
export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
