// Calling a `read` or a derived value's function again, in a way that the app cannot notice.
import { collect, context, isObject, isThenable } from "../../internal/index.js";
import type { Cache, Collected, Scope } from "../../internal/index.js";
import { memoryOf, saveBuffers, undoUnlessFolded, wasRefilled, withOwnBuffers } from "./buffers.js";
import type { SavedBuffer } from "./buffers.js";

export interface Aside extends Collected {
  /** It went to fire a flag, or to start or end something, and was stopped there. */
  hasEffects?: boolean;
  /** It added new rows to a buffer of its own, which keeps them. */
  folds?: boolean;
  /** It saw a stand-in for `Date`, which a test such as `constructor === Date` can tell. */
  sawStandIn?: boolean;
  /** The memory of the buffers that it refilled. They have their old contents back. */
  refilled?: object[];
}

/** A promise, or a small holder of one. To compute it again would start its work again. */
export function isAsync(value: unknown): boolean {
  if (isThenable(value)) return true;
  if (!isObject(value) || ArrayBuffer.isView(value)) return false;
  if (Array.isArray(value)) return isThenable(value[0]);
  return Object.keys(value).some((key) =>
    isThenable(Object.getOwnPropertyDescriptor(value, key)?.value),
  );
}

export function isAsyncFunction(fn: () => unknown): boolean {
  return fn.constructor.name === "AsyncFunction";
}

/** Calls `fn` once. `beforeComputing` gets each stale derived value that is computed for it. */
function callAside(
  scope: Scope,
  fn: () => unknown,
  beforeComputing: (cache: Cache) => void,
): Aside {
  const { _insteadOfComputing, _beforeEffect } = context;
  const values = new Map<Cache, unknown>();
  let hasEffects = false;
  context._insteadOfComputing = (cache, owner) => {
    if (isAsyncFunction(cache._compute) || isAsync(cache._outcome)) return cache._outcome;
    if (values.has(cache)) return values.get(cache);
    beforeComputing(cache);
    values.set(cache, owner.run(cache._compute));
    return values.get(cache);
  };
  context._beforeEffect = (abort) => {
    hasEffects = true;
    // An abort cannot be taken back, and a throw from its listener would be an uncaught exception.
    if (abort?.type === "abort") return;
    throw new Error("The diagnosis stopped this extra call, as it would have changed the app.");
  };
  const found: Aside = collect(scope, fn);
  context._insteadOfComputing = _insteadOfComputing;
  context._beforeEffect = _beforeEffect;
  found.hasEffects = hasEffects;
  return found;
}

/**
 * Calls `fn` with `scope` current. A stale derived value is computed for it, and not cached.
 * `lastResult` is what the app has from its own last call.
 */
export function readAside(scope: Scope, fn: () => unknown, lastResult?: unknown): Aside {
  const saved: SavedBuffer[] = saveBuffers(lastResult);
  const savedCaches = new Set<Cache>();
  function saveBuffersOf(cache: Cache): void {
    if (!savedCaches.has(cache)) saved.push(...saveBuffers(cache._outcome));
    savedCaches.add(cache);
  }
  const call = (): Aside => callAside(scope, fn, saveBuffersOf);
  const found = call();
  const refilled = saved.filter(wasRefilled);
  if (refilled.length === 0) return found;
  found._value = withOwnBuffers(found._value);
  found.refilled = refilled.map(({ buffer }) => memoryOf(buffer));
  found.folds = undoUnlessFolded(saved, () => call()._value);
  return found;
}

/** Returns a function that calls `fn` so many times in a row, and gives the last result. */
export function repeated(fn: () => unknown, times: number): () => unknown {
  return () => {
    for (let time = 1; time < times; time++) fn();
    return fn();
  };
}
