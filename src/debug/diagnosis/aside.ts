// Calling a `read` or a derived value's function again, in a way that the app cannot notice.
import { collect, context, isObject, isThenable } from "../../internal/index.js";
import type { Cache, Collected, Scope } from "../../internal/index.js";
import { memoryOf, restore, saveBuffers, wasRefilled, withOwnBuffers } from "./buffers.js";

export interface Aside extends Collected {
  /** It went to fire a flag, or to start or end something, and was stopped there. */
  hasEffects: boolean;
  /** The memory of the buffers that it refilled. They have their old contents back. */
  refilled: object[];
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

/**
 * Calls `fn` with `scope` current. A stale derived value is computed for it, and not cached.
 * `lastResult` is what the app has from its own last call.
 */
export function readAside(scope: Scope, fn: () => unknown, lastResult?: unknown): Aside {
  const saved = saveBuffers(lastResult);
  const { _insteadOfComputing, _beforeEffect } = context;
  const values = new Map<Cache, unknown>();
  let hasEffects = false;
  context._insteadOfComputing = (cache, owner) => {
    if (isAsyncFunction(cache._compute) || isAsync(cache._outcome)) return cache._outcome;
    if (values.has(cache)) return values.get(cache);
    saved.push(...saveBuffers(cache._outcome));
    values.set(cache, owner.run(cache._compute));
    return values.get(cache);
  };
  context._beforeEffect = () => {
    hasEffects = true;
    throw new Error("The diagnosis stopped this extra call, as it would have changed the app.");
  };
  const found = collect(scope, fn);
  Object.assign(context, { _insteadOfComputing, _beforeEffect });
  const refilled = saved.filter(wasRefilled);
  if (refilled.length > 0) found._value = withOwnBuffers(found._value);
  // Newest first, so that a buffer that was saved twice ends up with its oldest contents.
  for (const each of refilled.reverse()) restore(each);
  return { ...found, hasEffects, refilled: refilled.map(({ buffer }) => memoryOf(buffer)) };
}

/** Returns a function that calls `fn` so many times in a row, and gives the last result. */
export function repeated(fn: () => unknown, times: number): () => unknown {
  return () => {
    for (let time = 1; time < times; time++) fn();
    return fn();
  };
}

/** Whether `read` asks for the date. Its result may then change with no change to any data. */
export function readsClock(read: () => unknown): boolean {
  const RealDate = Date;
  let hasAsked = false;
  globalThis.Date = new Proxy(RealDate, {
    get(target, key): unknown {
      if (key === "now") hasAsked = true;
      return Reflect.get(target, key);
    },
    construct(target, args, newTarget): object {
      if (args.length === 0) hasAsked = true;
      return Reflect.construct(target, args, newTarget) as object;
    },
  });
  try {
    read();
  } finally {
    globalThis.Date = RealDate;
  }
  return hasAsked;
}
