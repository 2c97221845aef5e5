// The whole life of a view in React: render, commit, trigger, compare, unmount. To React, each view
// is an external store.
import type { Stop } from "gargoyle-flags";
import * as react from "react";
import { isStale, valueOf, type Reading, type View } from "../../internal/index.js";
import { holdIfLoading } from "../hooks/held-views.js";
import { readIfNeeded } from "../hooks/render.js";
import { isAnyWaiting, runWaiting, wait } from "../hooks/waiting.js";
import { commit, hasChanged, toQuery, unsubscribe } from "../shared/view.js";
import type { AdapterView, ViewKind } from "../shared/view.js";
import { countCommit, countComparison, differsAlready, type Counted } from "./early-comparison.js";
import { afterTick, findRenderingComponent } from "./internals.js";
import { chooseProviderHook } from "./provider.js";
import { findInputEvent } from "./typing.js";

type State =
  /** React is not subscribed: the view has yet to commit, is hidden, or has gone. */
  | "detached"
  /** It has committed. After a trigger, it may be waiting to compare at the end of the tick. */
  | "shown"
  /** It has asked React for a render. */
  | "outdated"
  /** That render has taken its reading, and React has yet to subscribe to it. */
  | "rendered";

/** `useWatch` or `useSnapshot`. An app bundles the code of only the one that it uses. */
export interface Hook {
  name: string;
  kind: ViewKind;
  onTrigger(view: ReactView): void;
  /** Whether a reading that is stale still has the contents of the data. */
  matchesData?: (reading: Reading) => boolean | undefined;
  joinGroup?: (this: ReactView, reading: Reading) => Stop | undefined;
}

interface ReactReading extends Reading {
  _subscribe?: (onChange: () => void) => Stop;
}

/** A trigger may come many times in a tick, and each early comparison may walk all the data. */
const MAX_EARLY_COMPARISONS = 3;

/** Every field is set from the start, so that the views of a long list have one hidden class. */
export class ReactView implements AdapterView, Counted {
  _state: State = "detached";
  _hook: Hook;
  _name: string;
  _kind: ViewKind;
  _joinGroup: Hook["joinGroup"];
  _component = findRenderingComponent();
  /** In a microtask, React would first reset a controlled input to its old text, and move its caret. */
  _sync = true;
  /** Fixed at the mount, as the order of a component's hooks must be. */
  _useProvided = chooseProviderHook();
  /** React's listener. */
  _onChange: (() => void) | undefined;
  /** A new object for each render that it asks for. React renders if it differs from the last. */
  _request: object | undefined;
  /** The `input` event during which it was last notified. */
  _forcedBy: object | undefined;
  _comparisons = 0;
  _countedAt = 0;
  _task: Counted["_task"];
  _last: View["_last"];
  _shown: View["_shown"];
  _stop: View["_stop"];
  _scope: View["_scope"];
  _sources: View["_sources"];
  _caughtUp: View["_caughtUp"];

  constructor(hook: Hook) {
    this._hook = hook;
    this._name = hook.name;
    this._kind = hook.kind;
    this._joinGroup = hook.joinGroup;
  }

  _notify(): void {
    if (!holdIfLoading(this)) this._hook.onTrigger(this);
  }
}

// 1. Render. It reads, and subscribes to nothing.

export function useView(hook: Hook, args: unknown[]): unknown {
  const ref = react.useRef<ReactView>(undefined);
  ref.current ??= new ReactView(hook);
  const view = ref.current;
  const provided = view._useProvided();
  const query = toQuery(hook.kind, args, () => provided);
  const reading: ReactReading = postponeFailure(view, readIfNeeded(view, query));
  const value = valueOf(reading);
  if (view._state === "outdated" && reading !== view._shown) view._state = "rendered";
  // React subscribes anew whenever this function changes, which tells which reading it committed.
  reading._subscribe ??= (onChange) => onCommit(view, reading, onChange);
  const state = react.useSyncExternalStore<unknown>(
    reading._subscribe,
    () => (needsRender(view, reading) ? view._request : reading),
    // The server's count differs from the browser's, so both hydrate from 0.
    () => (query.read || value === 0 ? reading : 0),
  );
  return state === 0 ? 0 : value;
}

/**
 * React asks this around each commit. An effect may have fired the flag by then, and would do so
 * again after another render, so the trigger alone is no reason for one.
 */
function needsRender(view: ReactView, reading: Reading): boolean {
  if (!isStale(reading)) return false;
  return view._state === "outdated" || !view._hook.matchesData?.(reading);
}

/** A view whose `read` throws keeps its value while a parent has yet to compare, and may remove it. */
function postponeFailure(view: ReactView, reading: Reading): Reading {
  if (!reading._failed || !isAnyWaiting() || !view._shown) return reading;
  wait(view, requestRender, scheduleWaiting);
  return view._shown;
}

// 2. Commit. It subscribes to what the committed reading watched.

function onCommit(view: ReactView, reading: Reading, onChange: () => void): Stop {
  view._state = "shown";
  view._onChange = onChange;
  countCommit();
  commit(view, reading);
  return () => onDetach(view, reading);
}

// 3. Trigger. `useWatch` asks for a render, and `useSnapshot` compares first.

export function requestRender(view: ReactView): void {
  if (view._state === "detached") return;
  view._state = "outdated";
  view._task = undefined;
  view._request = {};
  view._onChange?.();
}

// 4. Compare. `flushSync` and controlled inputs need their render before the tick ends, and React
// cannot take a render back. So the view compares early, at the trigger, and renders if it is sure
// of a change. Otherwise it compares again at the end of the tick, as an edit may follow its trigger.

export function renderIfChanged(view: ReactView): void {
  if (mustRenderNow(view)) requestRender(view);
  else compareLater(view);
}

function mustRenderNow(view: ReactView): boolean {
  const input = findInputEvent();
  const isNewInput = input !== undefined && input !== view._forcedBy;
  view._forcedBy = input;
  if (view._state === "outdated" || isNewInput) return true;
  if (countComparison(view) > MAX_EARLY_COMPARISONS) return false;
  const reading = view._state === "rendered" ? view._last : view._shown;
  return reading !== undefined && differsAlready(reading);
}

export function compareLater(view: ReactView): void {
  wait(view, compare, scheduleWaiting);
}

/**
 * Whether the render that the view asked for is out of date before its commit, as when it has
 * suspended. A render that React began by itself does not count: a feed would keep restarting it.
 */
function isPendingRenderOutdated({ _state, _last, _hook }: ReactView): boolean {
  return _state === "rendered" && !_hook.matchesData?.(_last as Reading);
}

function compare(view: ReactView): void {
  if (isPendingRenderOutdated(view) || hasChanged(view)) requestRender(view);
}

export function scheduleWaiting(): void {
  afterTick(runWaiting);
}

// 5. Unmount. React also unsubscribes to hide the view, and just before it commits a newer reading.

function onDetach(view: ReactView, reading: Reading): void {
  view._state = "detached";
  view._onChange = undefined;
  function unsubscribeIfDetached(): void {
    if (view._state === "detached") unsubscribe(view);
  }
  if (view._last === reading) unsubscribeIfDetached();
  // There is a newer reading. If React commits it now, that takes over the listener.
  else void Promise.resolve().then(unsubscribeIfDetached);
}
