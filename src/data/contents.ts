// What an object holds one level deep, and what each part of a snapshot was made with.
import { context } from "../core/context.js";
import type { Contents, Memo } from "../core/records.js";
import { hiddenKeysOf, isInstance, type Kind } from "./kinds.js";

const NO_ITEMS: unknown[] = [];

export function contentsOf(value: object, kind: Kind): Contents {
  const keys = kind.keysOf?.(value) ?? [];
  if (kind.keysOf && isInstance(value, kind)) keys.push(...hiddenKeysOf(value));
  const values = keys.map((key) => (value as Record<PropertyKey, unknown>)[key]);
  return { items: kind.itemsOf?.(value) ?? NO_ITEMS, keys, values };
}

/** Returns nothing unless `value` is a snapshot, or a part of one. */
export function contentsOfSnapshot(value: unknown): Memo | undefined {
  return context._snapshots?.get(value as object);
}

export function isSameList(first: ArrayLike<unknown>, second: ArrayLike<unknown>): boolean {
  if (first.length !== second.length) return false;
  for (let at = 0; at < first.length; at++) {
    if (!Object.is(first[at], second[at])) return false;
  }
  return true;
}

export function isSameContents(first: Contents, second: Contents): boolean {
  return (
    isSameList(first.items, second.items) &&
    isSameList(first.keys, second.keys) &&
    isSameList(first.values, second.values)
  );
}

/** A short cut that allocates nothing, as most rows are leaves. False does not mean that they differ. */
export function matchesLeaf(value: object, { isLeaf, isOfInstance, keys, values }: Memo): boolean {
  if (!isLeaf) return false;
  let at = 0;
  for (const key in value) {
    if (key !== keys[at] || !Object.is(value[key as keyof object], values[at])) return false;
    at++;
  }
  if (at !== keys.length) return false;
  if (isOfInstance) return Reflect.ownKeys(value).length === at;
  return Object.getOwnPropertySymbols(value).length === 0;
}
