// Copies that are one level deep, for the views.
import { isObject } from "../core/errors.js";
import { contentsOfSnapshot, isSameList } from "./contents.js";
import { ARRAY, isInstance, kindOf, type Kind } from "./kinds.js";

function isSameOneLevel(value: object, old: unknown, kind: Kind): boolean {
  if (!isObject(old) || Object.getPrototypeOf(old) !== Object.getPrototypeOf(value)) return false;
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
  const kind = kindOf(value);
  // A copy would lose private state, which the subclass of an array seldom has.
  if (!kind.copyOneLevel || (kind !== ARRAY && isInstance(value, kind))) return value;
  return isSameOneLevel(value, old, kind) ? old : kind.copyOneLevel(value);
}
