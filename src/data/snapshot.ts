// Deep read-only copies that share their unchanged parts. Every walk goes through a collection
// that grows as it is read, so depth and cycles are harmless.
import { context } from "../core/context.js";
import { isObject } from "../core/errors.js";
import { contentsOf, isSameContents, type Contents, type SnapshotContext } from "./contents.js";
import { isData, isInstance, kindOf, OBJECT, TYPED_ARRAY, type Kind } from "./kinds.js";
import type { Snapshot } from "./snapshot-type.js";

/** The last copy of an object. Its contents are copies too, so nothing here refers to a source. */
interface Memo extends Contents {
  copy: object;
  /** Whether it is a small object that holds no data, and whose copy needs nothing more done. */
  isLeaf: boolean;
}

/** An object that one call of `snapshot` has read. */
interface Visit {
  source: object;
  kind: Kind;
  contents: Contents;
  /** Its last copy, until it is found to have changed. */
  memo: Memo | undefined;
  /** Where its copy goes. */
  slots: { holder: Visit; list: unknown[]; at: number }[];
  /** The visits of what it holds. */
  parts: Visit[];
  holdsData: boolean;
}

/** A leaf is read again by each of its holders, so it must be small. */
const MAX_LEAF_FIELDS = 32;

const FIELD: PropertyDescriptor = { enumerable: true, writable: true, configurable: true };

/** By source. */
const memos = /* @__PURE__ */ new WeakMap<object, Memo>();

/** Most rows are leaves, and this allocates nothing for them. */
function isUnchangedLeaf(source: object, { isLeaf, keys, values }: Memo): boolean {
  if (!isLeaf) return false;
  let at = 0;
  for (const key in source) {
    if (key !== keys[at] || !Object.is(source[key as keyof object], values[at])) return false;
    at++;
  }
  return at === keys.length && Object.getOwnPropertySymbols(source).length === 0;
}

/** Returns nothing for what passes as it is. */
function visit(visits: Map<object, Visit>, source: object, memo?: Memo): Visit | undefined {
  const known = visits.get(source);
  if (known !== undefined) return known;
  const kind = kindOf(source);
  if (!kind.create || (memo === undefined && !isData(source))) return undefined;
  const contents = contentsOf(source, kind);
  const fresh: Visit = { source, kind, contents, memo, slots: [], parts: [], holdsData: false };
  visits.set(source, fresh);
  return fresh;
}

/** Visits the data in one list of `holder`, and puts the last copy of each in its place. */
function visitParts(visits: Map<object, Visit>, holder: Visit, list: unknown[]): void {
  for (let at = 0; at < list.length; at++) {
    const value = list[at];
    if (!isObject(value)) continue;
    const memo = memos.get(value);
    if (memo === undefined || !isUnchangedLeaf(value, memo)) {
      const part = visit(visits, value, memo);
      if (part === undefined) continue;
      part.slots.push({ holder, list, at });
      holder.parts.push(part);
    }
    holder.holdsData = true;
    if (memo !== undefined) list[at] = memo.copy;
  }
}

/** Reads all the data, and returns what has changed and all that holds it. */
function findChanged(visits: Map<object, Visit>): Set<Visit> {
  const changed = new Set<Visit>();
  for (const each of visits.values()) {
    const { contents, memo } = each;
    if (Array.isArray(contents.items)) visitParts(visits, each, contents.items);
    visitParts(visits, each, contents.values);
    if (memo === undefined || !isSameContents(contents, memo)) changed.add(each);
  }
  for (const { slots } of changed) {
    for (const { holder } of slots) changed.add(holder);
  }
  return changed;
}

function startCopy(each: Visit): Memo {
  const { source, kind, contents, slots } = each;
  const copy = kind.create?.(source) ?? source;
  const items = kind === TYPED_ARRAY ? (copy as Uint8Array) : contents.items;
  each.memo = { items, keys: contents.keys, values: contents.values, copy, isLeaf: false };
  for (const { list, at } of slots) list[at] = copy;
  return each.memo;
}

function fillCopy({ source, kind }: Visit, { copy, items, keys, values }: Memo): void {
  kind.fill?.(copy, items as unknown[]);
  keys.forEach((key, at) => {
    const value = values[at];
    // An assignment would call a setter, such as that of `__proto__`.
    if (key in copy) Object.defineProperty(copy, key, { ...FIELD, value });
    else (copy as Record<PropertyKey, unknown>)[key] = value;
  });
  Object.setPrototypeOf(copy, Object.getPrototypeOf(source) as object | null);
}

function copyChanged(changed: Set<Visit>): void {
  const shared: SnapshotContext = context;
  shared._snapshots ??= new WeakMap();
  // All new copies exist, empty, before any is filled: they may hold each other.
  const started = [...changed].map((each) => ({ each, memo: startCopy(each) }));
  for (const { each, memo } of started) {
    fillCopy(each, memo);
    memos.set(each.source, memo);
    shared._snapshots.set(memo.copy, memo);
  }
}

/** It stops at a class instance, as many fill a cache when they are read. */
function freezeFrom(root: Visit): void {
  const reached = new Set([root]);
  for (const { source, kind, memo, parts, holdsData } of reached) {
    if (memo === undefined || kind === TYPED_ARRAY) continue;
    memo.isLeaf = kind === OBJECT && !holdsData && memo.keys.length <= MAX_LEAF_FIELDS;
    if (Object.isFrozen(memo.copy) || isInstance(source, kind)) continue;
    Object.freeze(memo.copy);
    for (const part of parts) reached.add(part);
  }
}

/**
 * Returns a deep read-only copy of `value`. A part that has not changed since its last snapshot
 * keeps its identity, and one that has is new, so a memoised row renders just when it must.
 *
 * @example
 * const before = snapshot(store.rows);
 */
export function snapshot<Value>(value: Value): Snapshot<Value> {
  const visits = new Map<object, Visit>();
  const root = isObject(value) ? visit(visits, value, memos.get(value)) : undefined;
  if (root === undefined) return value as Snapshot<Value>;
  copyChanged(findChanged(visits));
  freezeFrom(root);
  return root.memo?.copy as Snapshot<Value>;
}
