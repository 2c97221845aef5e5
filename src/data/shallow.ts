// Copies that are one level deep, for the views.
import { isObject } from "../core/errors.js";
import { contentsOfSnapshot, isSameList } from "./contents.js";
import { ARRAY, isInstance, kindOf, type Kind } from "./kinds.js";

/** Returns nothing for what a view passes on as it is. */
function kindToCopy(value: object): Kind | undefined {
  const kind = kindOf(value);
  // A copy would lose private state, which the subclass of an array seldom has.
  return kind.copyOneLevel && (kind === ARRAY || !isInstance(value, kind)) ? kind : undefined;
}

/** Whether two arrays, plain objects, maps or sets hold the very same things. */
export function isSameOneLevel(value: unknown, old: unknown): boolean {
  if (!isObject(value) || !isObject(old)) return false;
  const kind = kindToCopy(value);
  if (!kind || Object.getPrototypeOf(old) !== Object.getPrototypeOf(value)) return false;
  const listOf = (each: object): ArrayLike<unknown> =>
    kind.itemsOf?.(each) ?? Object.entries(each).flat();
  return isSameList(listOf(value), listOf(old));
}

/**
 * Copies an array, plain object, `Map` or `Set` one level deep, unless `old` is such a copy already.
 * A snapshot, and anything else, passes as it is.
 */
export function copyOneLevel(value: unknown, old: unknown): unknown {
  if (!isObject(value) || contentsOfSnapshot(value)) return value;
  if (isSameOneLevel(value, old)) return old;
  return kindToCopy(value)?.copyOneLevel?.(value) ?? value;
}
