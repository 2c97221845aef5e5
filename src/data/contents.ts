// What an object holds one level deep, and what each part of a snapshot was made with.
import { context, type Context } from "../core/context.js";
import type { Kind } from "./kinds.js";

export interface Contents {
  items: unknown[] | Uint8Array;
  keys: PropertyKey[];
  values: unknown[];
}

export interface SnapshotContext extends Context {
  /** By each part of a snapshot: its contents at first, as an instance may fill a cache later. */
  _snapshots?: WeakMap<object, Contents>;
}

const NO_ITEMS: unknown[] = [];

export function contentsOf(value: object, kind: Kind): Contents {
  const keys = kind.keysOf?.(value) ?? [];
  const values = keys.map((key) => (value as Record<PropertyKey, unknown>)[key]);
  return { items: kind.itemsOf?.(value) ?? NO_ITEMS, keys, values };
}

/** Returns nothing unless `value` is a snapshot, or a part of one. */
export function contentsOfSnapshot(value: unknown): Contents | undefined {
  return (context as SnapshotContext)._snapshots?.get(value as object);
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
