"use client";
import type { RegisteredName, Snapshot, Store } from "gargoyle-flags";
// As a namespace, so that a bundle names only the parts that it uses.
import * as react from "react";
import { useLasting, type Framework } from "../hooks/framework.js";
import { useListener } from "../hooks/listener.js";
import { useLoadedValue, useProvidedStore } from "../hooks/loading.js";
import type { OnArguments } from "../shared/component-listener.js";
import { createComponentScope } from "../shared/component-scope.js";
import { SNAPSHOT, WATCH } from "../shared/kinds.js";
import { ownerOf, sessionOf, type CurrentSession } from "../shared/session.js";
import type { ReadArguments, SnapshotArguments, WatchArguments } from "../shared/view.js";
import { matchesData } from "./early-comparison.js";
import { joinGroup } from "./groups.js";
import { afterTick } from "./internals.js";
import { useLifetime } from "./lifetime.js";
import { useProvided } from "./provider.js";
import { listenForTyping } from "./typing.js";
import { renderIfChanged, requestRender, useView, type Hook } from "./view.js";

export { SessionProvider } from "./provider.js";

const REACT: Framework = {
  useState: (create) => react.useState(create),
  useEarlyEffect: (effect, inputs) => react.useInsertionEffect(effect, inputs),
  // It runs when a layout effect does, of which React 18 would warn on a server.
  useCommitEffect: (effect, inputs) => react.useImperativeHandle(ignoreHandle, effect, inputs),
  useEffect: (effect, inputs) => react.useEffect(effect, inputs),
  afterTick,
};

const USE_WATCH: Hook = { name: "useWatch", kind: WATCH, onTrigger: requestRender };
const USE_SNAPSHOT: Hook = {
  name: "useSnapshot",
  kind: SNAPSHOT,
  onTrigger: renderIfChanged,
  matchesData,
  joinGroup,
};

function ignoreHandle(): void {}

/** Returns the provided session, else `getSession()`. */
export function useSession(): CurrentSession {
  return sessionOf(useProvided());
}

/** Returns the provided session's `store`. */
export function useStore<Value>(store: Store<Value>): Value {
  return useProvidedStore(REACT, useProvided(), store);
}

/**
 * Calls `load(value)` during the first render, on a server too, and during each render with a new
 * `value` or session, so the hooks after it see the data. `load` must be safe to repeat.
 *
 * @example
 * useLoad(props.project, projects.put);
 */
export function useLoad<Value>(value: Value, load: (value: Value) => unknown): void {
  useLoadedValue(REACT, useProvided(), value, load);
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
  return useView(USE_WATCH, args);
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
  listenForTyping();
  return useView(USE_SNAPSHOT, args);
}

/** Calls the newest `listener` after each trigger, while the component is mounted. */
export function useOn<Name extends string = RegisteredName>(...args: OnArguments<Name>): void {
  useListener(REACT, useProvided(), args);
}

/** Returns a child of the provided session, which lasts as long as the component. */
export function useScope(name?: string): CurrentSession {
  const parent = ownerOf(useProvided());
  const id = react.useId();
  const scope = useLasting(react.useState, () => createComponentScope(parent, name, id), [
    parent,
    name,
  ]);
  useLifetime(scope);
  return scope as CurrentSession;
}
