// Marks of use: what using an object does to it. They are no change to the data.
import { isObject } from "../core/errors.js";
import { isInstance, kindOf, MAP, OBJECT, tagOf } from "./kinds.js";
import type { Key, Shape } from "./shape.js";

type Shapes = [old: Shape, now: Shape];

function without(shapes: Shapes, marks: Key[]): Shapes {
  if (marks.length === 0) return shapes;
  return shapes.map(({ prototype, keys, values }) => ({
    prototype,
    keys: keys.filter((key) => !marks.includes(key)),
    values: values.filter((_, at) => !marks.includes(keys[at] as Key)),
  })) as Shapes;
}

function hiddenOnlyIn({ hidden = [] }: Shape, other: Shape): Key[] {
  return hidden.filter((key) => !other.keys.includes(key));
}

/** Leaves out a `RegExp`'s position, and the hidden keys that a chart or a grid adds to its data. */
export function withoutHiddenMarks(shapes: Shapes, present: object): Shapes {
  const [old, now] = shapes;
  if (!old.hidden && !now.hidden) return shapes;
  // An instance's new hidden field may be data.
  const added = isInstance(present, kindOf(present)) ? [] : hiddenOnlyIn(now, old);
  const position = tagOf(present) === "RegExp" ? ["lastIndex"] : [];
  return without(shapes, [...hiddenOnlyIn(old, now), ...added, ...position]);
}

/** What a cache holds before its first use. An empty list is far more often data. */
function isUnfilled(value: unknown): boolean {
  if (!isObject(value)) return value == null;
  const kind = kindOf(value);
  if (kind === MAP) return (value as Map<unknown, unknown>).size === 0;
  return kind === OBJECT && !isInstance(value, kind) && Reflect.ownKeys(value).length === 0;
}

/** Leaves out the fields that a new instance has yet to fill, as the old one's may be caches. */
export function withoutUnfilledFields(shapes: Shapes, present: object): Shapes {
  if (kindOf(present) !== OBJECT || !isInstance(present, OBJECT)) return shapes;
  const [old, now] = shapes;
  const values = new Map(now.keys.map((key, at) => [key, now.values[at]]));
  return without(
    shapes,
    old.keys.filter((key) => isUnfilled(values.get(key))),
  );
}
