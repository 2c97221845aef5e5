// Deep read-only copies that share their unchanged parts. Every walk goes through a collection
// that grows as it is read, so depth and cycles are harmless.
import type { Scope } from "../core/nodes.js";
import type { Snapshot } from "../core/types.js";

/** An array's length or a date's time, and then each key and its value in turn. */
type Parts = unknown[];

type BuiltIns = Record<string, new (from: unknown) => object>;

/** By source: its last copy, and the parts of that copy. Neither refers to the source. */
const copies = /* @__PURE__ */ new WeakMap<object, [copy: object, parts: Parts]>();

const COPIED_KINDS = /^(Object|Map|Set|Date|(.+\d.*)?Array)$/;

/** The name of the built-in class behind `value`, from any realm. Host objects give their own. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

function isCopied(value: unknown): value is object {
  // The sessions of release 0.1.0 are plain objects.
  return (
    typeof value === "object" && COPIED_KINDS.test(kindOf(value)) && !(value as Scope)._root?._queue
  );
}

function partsOf(source: object): Parts {
  const kind = kindOf(source);
  const isList = /Array/.test(kind);
  const parts: Parts = [isList ? (source as []).length : kind === "Date" ? +source : undefined];
  if (/Array|Map|Set/.test(kind)) {
    (source as Map<unknown, unknown>).forEach((value, key) => parts.push(key, value));
  }
  if (!isList) {
    const fields: Record<PropertyKey, unknown> = { ...source };
    for (const key of Reflect.ownKeys(fields)) parts.push(key, fields[key]);
  }
  return parts;
}

function copyOf(value: unknown): unknown {
  return copies.get(value as object)?.[0] ?? value;
}

/** The fast path, which allocates no parts. Only for a small object, as each holder takes it anew. */
function isUnchangedLeaf(source: object): unknown {
  const old = copies.get(source)?.[1];
  if (!old || old.length > 64 || kindOf(source) !== "Object") return;
  let at = 1;
  for (const key in source) {
    if (key !== old[at++] || !Object.is((source as Record<string, unknown>)[key], old[at++]))
      return;
  }
  return at === old.length && !Object.getOwnPropertySymbols(source).length;
}

function fill(parts: Parts, source: object): void {
  const copy = copyOf(source) as Map<unknown, unknown> & Set<unknown>;
  // The entries of a Map or Set come before its own fields.
  let entries = "size" in copy ? (source as Set<unknown>).size : 0;
  for (let at = 1; at < parts.length; at += 2) {
    const key = (parts[at] = copyOf(parts[at]));
    const value = (parts[at + 1] = copyOf(parts[at + 1]));
    if (entries-- > 0) (copy.set ?? copy.add).call(copy, key, value);
    else if (typeof key === "number") (copy as object as unknown[])[key] = value;
    else Object.defineProperty(copy, key as string, { value, enumerable: true });
  }
  Object.setPrototypeOf(copy, Object.getPrototypeOf(source) as object);
  if (!ArrayBuffer.isView(copy)) Object.freeze(copy);
}

/**
 * Returns a deep read-only copy of `value`. A part that has not changed since its last snapshot
 * keeps its identity, and one that has is new, so a memoised row renders just when it must.
 *
 * @example
 * const rows = useWatch("rows", () => snapshot(store.rows));
 */
export function snapshot<Value>(value: Value): Snapshot<Value> {
  const root = [value];
  const holders = new Map<object, object[]>([[root, []]]);
  const changed = new Map<object, Parts>();

  for (const [source] of holders) {
    const old = copies.get(source)?.[1];
    const parts = partsOf(source);
    parts.forEach((part, at) => {
      if (parts.length !== old?.length || !Object.is(copyOf(part), old[at]))
        changed.set(source, parts);
      if (isCopied(part) && !isUnchangedLeaf(part) && !holders.get(part)?.push(source))
        holders.set(part, [source]);
    });
  }
  for (const [source] of changed) {
    for (const holder of holders.get(source)!)
      changed.set(holder, changed.get(holder) ?? partsOf(holder));
  }
  // All new copies exist, empty, before any is filled: they may hold each other.
  changed.forEach((parts, source) =>
    copies.set(source, [new (globalThis as object as BuiltIns)[kindOf(source)]!(parts[0]), parts]),
  );
  changed.forEach(fill);
  return copyOf(value) as Snapshot<Value>;
}
