"use client";
import type { RegisteredName, Snapshot, Store } from "gargoyle-flags";
// As a namespace, so that a bundle names only the parts that it uses.
import * as react from "react";
import { checkRead, takeSnapshotForRender, type SnapshotArguments } from "../shared/comparing.js";
import { useKept, useListener, type Renderer } from "../shared/hooks.js";
import type { OnArguments } from "../shared/listening.js";
import { useHeldLoad, useHeldStore } from "../shared/loading.js";
import { createOwnScope } from "../shared/own-scope.js";
import { ownerOf, sessionOf, type CurrentSession } from "../shared/session.js";
import { takeCopy, type ReadArguments, type WatchArguments } from "../shared/view.js";
import { useLifetime } from "./lifetime.js";
import { useProvided } from "./provider.js";
import { SnapshotView } from "./snapshot-view.js";
import { afterTick } from "./timing.js";
import { ReactView, useView } from "./view.js";

export { SessionProvider } from "./provider.js";

const RENDERER: Renderer = {
  useState: (make) => react.useState(make),
  useEarlyEffect: (effect, inputs) => react.useInsertionEffect(effect, inputs),
  // It runs when a layout effect does, of which React 18 would warn on a server.
  useCommitEffect: (effect, inputs) => react.useImperativeHandle(ignoreHandle, effect, inputs),
  useEffect: (effect, inputs) => react.useEffect(effect, inputs),
  afterTick,
};

function ignoreHandle(): void {}

/** Returns the provided session, else `getSession()`. */
export function useSession(): CurrentSession {
  return sessionOf(useProvided());
}

/** Returns the provided session's `store`. */
export function useStore<Value>(store: Store<Value>): Value {
  return useHeldStore(RENDERER, useProvided(), store);
}

/**
 * Calls `load(value)` during the first render, on a server too, and during each render with a new
 * `value` or session, so the hooks after it see the data. `load` must be safe to repeat.
 *
 * @example
 * useLoad(props.project, projects.put);
 */
export function useLoad<Value>(value: Value, load: (value: Value) => unknown): void {
  useHeldLoad(RENDERER, useProvided(), value, load);
}

/**
 * Returns a shallow copy of what `read` returns, and renders again when what it watched fires.
 *
 * @example
 * const total = useWatch(cart.total);
 */
export function useWatch<Value>(...args: ReadArguments<Value>): Value;
/**
 * Renders again when `flags` fire. Returns a shallow copy of what `read` returns, or the count.
 *
 * @example
 * const rows = useWatch("rows", () => store.rows);
 */
export function useWatch<Value = number, Name extends string = RegisteredName>(
  ...args: WatchArguments<Value, Name>
): NoInfer<Value>;
export function useWatch(...args: unknown[]): unknown {
  return useView(ReactView, takeCopy, args);
}

/**
 * Returns a snapshot of what `read` returns. It renders again when what `read` watched fires, and only if the
 * contents have changed.
 *
 * @example
 * const total = useSnapshot(cart.total);
 */
export function useSnapshot<Value>(...args: ReadArguments<Value>): Snapshot<Value>;
/**
 * Returns a snapshot of what `read` returns. It renders again when `flags` fire, and only if the contents
 * have changed.
 *
 * @example
 * const rows = useSnapshot("rows", () => store.rows);
 */
export function useSnapshot<Value, Name extends string = RegisteredName>(
  ...args: SnapshotArguments<Value, Name>
): Snapshot<Value>;
export function useSnapshot(...args: unknown[]): unknown {
  return useView(SnapshotView, takeSnapshotForRender, checkRead(args));
}

/** Calls the newest `listener` after each trigger, while the component is mounted. */
export function useOn<Name extends string = RegisteredName>(...args: OnArguments<Name>): void {
  useListener(RENDERER, useProvided(), args);
}

/** Returns a child of the provided session, which lasts as long as the component. */
export function useScope(name?: string): CurrentSession {
  const parent = ownerOf(useProvided());
  const id = react.useId();
  const scope = useKept(react.useState, () => createOwnScope(parent, name, id), [parent, name]);
  useLifetime(scope);
  return scope as CurrentSession;
}
