// Deep read-only copies that share their unchanged parts. Every walk goes through a collection
// that grows as it is read, so depth and cycles are harmless.
import { isObject } from "../core/errors.js";
import type { Contents, Memo } from "../core/records.js";
import { contentsOf, isSameContents, matchesLeaf } from "./contents.js";
import { ARRAY, isData, isInstance, kindOf, OBJECT, TYPED_ARRAY, type Kind } from "./kinds.js";
import { isNewLeaf, MAX_LEAF_FIELDS, mayBeLeaf, memos, remember, rememberLeaf } from "./memos.js";
import type { Snapshot } from "./snapshot-type.js";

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
  /** Whether it is known from the start that its copy will be frozen. */
  isPlain: boolean;
}

const FIELD: PropertyDescriptor = { writable: true, configurable: true };

/** A leaf waits for no other copy, so it gets its own at once. What passes as it is gets nothing. */
function visit(
  visits: Map<object, Visit>,
  source: object,
  isHeldByPlain: boolean,
): Visit | Memo | undefined {
  const known = visits.get(source);
  if (known !== undefined) return known;
  const memo = memos.get(source);
  if (memo !== undefined && matchesLeaf(source, memo)) return memo;
  const kind = kindOf(source);
  if (!kind.create || (memo === undefined && !isData(source))) return undefined;

  // Engines spread an object much faster than they add its fields one by one.
  const spread =
    isHeldByPlain && kind === OBJECT && mayBeLeaf(source, memo) ? { ...source } : undefined;
  const contents = contentsOf(spread ?? source, kind);
  if (spread && isNewLeaf(contents, memo)) return rememberLeaf(source, spread, contents);

  const isPlain = isHeldByPlain && !isInstance(source, kind);
  const fresh: Visit = {
    source,
    kind,
    contents,
    memo,
    isPlain,
    slots: [],
    parts: [],
    holdsData: false,
  };
  visits.set(source, fresh);
  return fresh;
}

/** Visits the data in one list of `holder`, and puts the last copy of each in its place. */
function visitParts(visits: Map<object, Visit>, holder: Visit, list: unknown[]): void {
  for (let at = 0; at < list.length; at++) {
    const value = list[at];
    const part = isObject(value) ? visit(visits, value, holder.isPlain) : undefined;
    if (part === undefined) continue;
    holder.holdsData = true;
    if ("copy" in part) {
      list[at] = part.copy;
    } else {
      part.slots.push({ holder, list, at });
      holder.parts.push(part);
      if (part.memo !== undefined) list[at] = part.memo.copy;
    }
  }
}

/** Whether the last copy of a plain collection no longer has the contents that it was made with. */
function wasWrittenTo({ source, kind, memo }: Visit): boolean {
  if (memo === undefined || !kind.copyOneLevel || isInstance(source, kind)) return false;
  return !isSameContents(contentsOf(memo.copy, kind), memo);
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
  // Many instances may share one large part, which must be read only once.
  const checked = new Set<Visit>();
  for (const { source, kind, slots, parts } of changed) {
    for (const { holder } of slots) changed.add(holder);
    if (!isInstance(source, kind)) continue;
    // The old copy of the instance may have filled a cache, which the new one must not inherit.
    for (const part of parts) {
      if (!checked.has(part) && !changed.has(part) && wasWrittenTo(part)) changed.add(part);
      checked.add(part);
    }
  }
  return changed;
}

function startCopy(each: Visit): Memo {
  const { source, kind, contents, slots } = each;
  // The list of an array's items serves as its copy too, if no write can reach it.
  const copy = kind === ARRAY && each.isPlain ? contents.items : (kind.create?.(source) ?? source);
  const items = kind === TYPED_ARRAY ? (copy as Uint8Array) : contents.items;
  each.memo = { items, keys: contents.keys, values: contents.values, copy, isLeaf: false };
  for (const { list, at } of slots) list[at] = copy;
  return each.memo;
}

function fillCopy({ source, kind, isPlain }: Visit, { copy, items, keys, values }: Memo): void {
  if (copy !== items) kind.fill?.(copy, items as unknown[]);
  keys.forEach((key, at) => {
    const value = values[at];
    const enumerable = isPlain || Object.prototype.propertyIsEnumerable.call(source, key);
    // An assignment would call a setter, such as that of `__proto__`.
    if (key in copy || !enumerable)
      Object.defineProperty(copy, key, { ...FIELD, enumerable, value });
    else (copy as Record<PropertyKey, unknown>)[key] = value;
  });
  const prototype = Object.getPrototypeOf(source) as object | null;
  if (prototype !== Object.getPrototypeOf(copy)) Object.setPrototypeOf(copy, prototype);
}

function copyChanged(changed: Set<Visit>): void {
  // All new copies exist, empty, before any is filled: they may hold each other.
  const started = [...changed].map((each) => ({ each, memo: startCopy(each) }));
  for (const { each, memo } of started) {
    fillCopy(each, memo);
    remember(each.source, memo);
  }
}

/** It stops at a class instance, as many fill a cache when they are read. */
function freezeFrom(root: Visit): void {
  const reached = new Set([root]);
  for (const { source, kind, memo, parts, holdsData } of reached) {
    if (memo === undefined || kind === TYPED_ARRAY) continue;
    memo.isLeaf = kind === OBJECT && !holdsData && memo.keys.length <= MAX_LEAF_FIELDS;
    if (isInstance(source, kind)) memo.isOfInstance = true;
    if (memo.isOfInstance || Object.isFrozen(memo.copy)) continue;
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
  const root = isObject(value) ? visit(visits, value, true) : undefined;
  if (root === undefined) return value as Snapshot<Value>;
  if ("copy" in root) return root.copy as Snapshot<Value>;
  copyChanged(findChanged(visits));
  freezeFrom(root);
  return root.memo?.copy as Snapshot<Value>;
}
