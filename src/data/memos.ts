// The last copy of each object that `snapshot` has read. Nothing here refers to a source.
import { context } from "../core/context.js";
import { isObject } from "../core/errors.js";
import type { Contents, Memo } from "../core/records.js";
import { isSameContents } from "./contents.js";

/** A leaf is read again by each of its holders, so it must be small. */
export const MAX_LEAF_FIELDS = 32;

/** By source. */
export const memos = /* @__PURE__ */ new WeakMap<object, Memo>();

export function remember(source: object, memo: Memo): void {
  context._snapshots ??= new WeakMap();
  context._snapshots.set(memo.copy, memo);
  memos.set(source, memo);
}

/** Whether a spread of `source` may turn out to be its whole copy. */
export function mayBeLeaf(source: object, last: Memo | undefined): boolean {
  return (last === undefined || last.isLeaf) && Object.getPrototypeOf(source) === Object.prototype;
}

export function isNewLeaf(contents: Contents, last: Memo | undefined): boolean {
  if (contents.values.length > MAX_LEAF_FIELDS || contents.values.some(isObject)) return false;
  return last === undefined || !isSameContents(contents, last);
}

export function rememberLeaf(
  source: object,
  copy: object,
  { items, keys, values }: Contents,
): Memo {
  const memo: Memo = { items, keys, values, copy: Object.freeze(copy), isLeaf: true };
  remember(source, memo);
  return memo;
}
