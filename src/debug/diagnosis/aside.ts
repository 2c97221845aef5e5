// Calling a `read` or a derived value's function again, in a way that the app cannot notice.
import { collect, context, isObject, isThenable } from "../../internal/index.js";
import type { Cache, Collected, Scope } from "../../internal/index.js";

export interface Aside extends Collected {
  /** It went to fire a flag, or to start or end something, and was stopped there. */
  hasEffects: boolean;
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

/** Calls `fn` with `scope` current. A stale derived value is computed for it, and not cached. */
export function readAside(scope: Scope, fn: () => unknown): Aside {
  const { _insteadOfComputing, _beforeEffect } = context;
  const values = new Map<Cache, unknown>();
  let hasEffects = false;
  context._insteadOfComputing = (cache, owner) => {
    if (isAsyncFunction(cache._compute) || isAsync(cache._outcome)) return cache._outcome;
    if (!values.has(cache)) values.set(cache, owner.run(cache._compute));
    return values.get(cache);
  };
  context._beforeEffect = () => {
    hasEffects = true;
    throw new Error("The diagnosis stopped this extra call, as it would have changed the app.");
  };
  const found = collect(scope, fn);
  Object.assign(context, { _insteadOfComputing, _beforeEffect });
  return { ...found, hasEffects };
}

/** Whether `read` asks for the date. Its result may then change with no change to any data. */
export function tellsTime(read: () => unknown): boolean {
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
