// Deep read-only copies that share their unchanged parts. Every walk goes through a collection
// that grows as it is read, so depth and cycles are harmless.
import type { Scope } from "./nodes.js";
import type { Snapshot } from "./types.js";

/** An array's length or a date's time, and then each key and its value in turn. */
type Parts = unknown[];

/** By source: its last copy, and the parts of that copy. Neither refers to the source. */
const copies = /* @__PURE__ */ new WeakMap<object, [copy: object, parts: Parts]>();

const COPIED_KINDS = /^(Object|Map|Set|Date|(\w+\d\w*)?Array)$/;

/** The name of the built-in class behind `value`, from any realm. Host objects give their own. */
function kindOf(value: unknown): string {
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

function fill(source: object): void {
  const [copy, parts] = copies.get(source)! as [Map<unknown, unknown> & Set<unknown>, Parts];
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
  const found = new Map<object, { _holders: object[]; _parts?: Parts }>();
  const changed = new Set<object>();
  if (isCopied(value)) found.set(value, { _holders: [] });

  for (const [source, node] of found) {
    const old = copies.get(source)?.[1];
    const parts = (node._parts = partsOf(source));
    if (parts.length !== old?.length) changed.add(source);
    parts.forEach((part, at) => {
      if (!Object.is(copyOf(part), old?.[at])) changed.add(source);
      if (isCopied(part) && !found.get(part)?._holders.push(source)) {
        found.set(part, { _holders: [source] });
      }
    });
  }
  // All new copies exist, empty, before any is filled: they may hold each other.
  for (const source of changed) {
    const { _holders: holders, _parts: parts } = found.get(source)!;
    const Kind = (globalThis as object as Record<string, new (from: unknown) => object>)[
      kindOf(source)
    ]!;
    copies.set(source, [new Kind(parts![0]), parts!]);
    for (const holder of holders) changed.add(holder);
  }
  changed.forEach(fill);
  return copyOf(value) as Snapshot<Value>;
}
