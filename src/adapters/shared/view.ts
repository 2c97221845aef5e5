// The steps that every adapter's views go through. A render takes a reading, which subscribes to
// nothing, because that render may be thrown away or be on a server. Once the framework commits a
// reading, the view subscribes to what it watched.
import { untrack } from "gargoyle-flags";
import type { Flags, Session, Stop } from "gargoyle-flags";
import { isSameList } from "../../data/contents.js";
import { isSameOneLevel } from "../../data/shallow.js";
import {
  addMounted,
  checkCallback,
  collect,
  context,
  createError,
  isDerived,
  isStale,
} from "../../internal/index.js";
import { listenToSources, removeMounted, renew, renotifyStale } from "../../internal/index.js";
import type { Query, Reading, View, ViewListener, Wrapper } from "../../internal/index.js";
import { bind, type Provided } from "./session.js";

/** The arguments of a view that follows what its `read` watches. */
export type ReadArguments<Value> = [read: () => Value, session?: Session | undefined];

/** The arguments of a view that lists its flags. A given session supplies their names, else `Register` does. */
export type WatchArguments<Value, Name extends string> = [
  flags: Flags<NoInfer<Name>>,
  read?: (() => Value) | undefined,
  session?: Session<Name> | undefined,
];

/** The same for a view that compares, which needs its `read`. */
export type SnapshotArguments<Value, Name extends string> = [
  flags: Flags<NoInfer<Name>>,
  read: () => Value,
  session?: Session<Name> | undefined,
];

/** How the views of one kind differ from those of the other. kinds.ts has the two. */
export interface ViewKind {
  /** Whether it renders only if its contents have changed. */
  compares: boolean;
  /** Replaces the value of `reading` by the copy that the framework gets. */
  copy(reading: Reading, view: View): void;
}

export interface AdapterView extends View {
  _kind: ViewKind;
  /** Shares a listener with other views. Returns nothing if it needs one of its own. */
  _joinGroup?: ((reading: Reading) => Stop | undefined) | undefined;
}

export function toQuery(kind: ViewKind, args: unknown[], findProvided: () => Provided): Query {
  const isListed = typeof args[0] !== "function";
  const { session, owner } = bind(isListed ? args[2] : args[1], findProvided);
  const read = (isListed ? args[1] : args[0]) as Query["read"];
  const flags = (isListed ? args[0] : []) as Query["flags"];
  // Without `read` the value is the trigger count, which there is no use in comparing.
  if (read || kind.compares) checkCallback(read, "read");
  (read as Wrapper | undefined)?._refuseAsRead?.("read");
  return { session, owner, read, isListed, flags };
}

/** For a view whose first reading comes later. An unknown flag must fail at the call. */
export function checkFlags(query: Query): Query {
  untrack(() => query.session.watch(query.flags));
  return query;
}

/** Where a framework names no component, a stack may. It is taken only while a diagnosis runs. */
export function stackIfDiagnosed(): Error | undefined {
  return context._onShow && new Error();
}

function readOnce(query: Query): Reading {
  const { session, read, isListed, flags } = query;
  const watched = read && !isListed ? read : () => session.watch(flags);
  const reading = collect(session, watched) as Reading;
  reading._query = query;
  if (isListed && read && !reading._failed) {
    const found = collect(session, read);
    reading._value = found._value;
    reading._failed = found._failed;
    reading._readSources = found._sources.length > 0 ? found._sources : undefined;
  }
  reading._takenAt = context._version;
  return reading;
}

/**
 * Returns a reading with the very value that `read` returns, and not yet a copy. A `read` that fills
 * a cache may fire a flag that it has watched. If it keeps doing so, the reading is stale.
 */
export function runQuery(query: Query): Reading {
  let reading = readOnce(query);
  for (let laps = 0; laps < query.session._loopLimit && isStale(reading); laps++) {
    reading = readOnce(query);
  }
  return reading;
}

/** The view follows nothing from here on, or each of its reads would bring another. */
function failWithLoop(view: View, reading: Reading): void {
  unsubscribe(view);
  const message = `Loop: the read of ${view._name} keeps firing its own flag. Trigger in an action instead.`;
  reading._value = createError("LOOP", message);
  reading._failed = true;
  reading._sources = [];
  renew(reading);
}

function finishReading(view: AdapterView, reading: Reading): Reading {
  if (isStale(reading)) failWithLoop(view, reading);
  if (!reading._failed) view._kind.copy(reading, view);
  view._last = reading;
  return reading;
}

/** Whether `read` gave the objects that `last` is a snapshot of, with no trigger in between. */
function hasSameOriginal(reading: Reading, last: Reading): boolean {
  if (last._original === undefined || reading._failed || last._failed || isStale(last))
    return false;
  // That snapshot knows nothing of the changes that other flags have announced.
  if (!isSameList(reading._sources, last._sources)) return false;
  return reading._value === last._original || isSameOneLevel(reading._value, last._original);
}

/** React, Preact and Lit read at each render. One with no trigger need not walk the data again. */
export function readForRender(view: AdapterView, query: Query): Reading {
  const reading = runQuery(query);
  const last = view._last;
  if (last === undefined || !hasSameOriginal(reading, last)) return finishReading(view, reading);
  reading._original = last._original;
  reading._value = last._value;
  reading._takenAt = last._takenAt;
  view._last = reading;
  return reading;
}

/**
 * Reads because something has changed. If the view compares and its contents are those of `old`, it
 * gets `old` back, with the new sources. So the identity of the result tells whether to render.
 */
export function readOrKeep(view: AdapterView, query: Query, old: Reading | undefined): Reading {
  const reading = finishReading(view, runQuery(query));
  if (!view._kind.compares || old === undefined || old._failed || reading._failed) return reading;
  if (!Object.is(old._value, reading._value)) return reading;
  view._last = Object.assign(old, reading);
  return old;
}

/** Reads a subscribed view again, and returns true if it must render. */
export function hasChanged(view: AdapterView): boolean {
  const shown = view._shown;
  if (view._stop === undefined || shown === undefined) return false;
  if (readOrKeep(view, shown._query, shown) !== shown) return true;
  commit(view, shown);
  return false;
}

/** Notifies `listener` at each trigger of what `reading` watched. */
export function startListener(listener: ViewListener, { _query, _sources }: Reading): Stop {
  function notify(): void {
    // A stale derived value notifies only once until it is read. The framework may skip that read.
    if (_sources.some(isDerived)) renotifyStale();
    listener._notify();
  }
  return listenToSources(_query.owner, notify, {
    sync: listener._sync,
    name: _query.owner.ns(listener._name),
    _view: listener,
    _listensTo: _sources,
  });
}

function isSubscribedTo(view: View, { _query, _sources, _failed }: Reading): boolean {
  if (view._stop === undefined) return false;
  // A `read` that threw before it watched anything must still hear the trigger that mends it.
  if (_failed && _sources.length === 0) return true;
  return view._scope === _query.owner && isSameList(view._sources ?? [], _sources);
}

/** Moves the view's listener to what `reading` watched. */
export function subscribe(view: AdapterView, reading: Reading): void {
  if (isSubscribedTo(view, reading)) return;
  const { owner } = reading._query;
  const stopOld = view._stop;
  view._stop = view._joinGroup?.(reading) ?? startListener(view, reading);
  if (view._scope && view._scope._root !== owner._root) removeMounted(view._scope._root, view);
  addMounted(owner._root, view);
  view._scope = owner;
  view._sources = reading._sources;
  // Only now, or a disposed scope's derived value would let go of its flags in between.
  stopOld?.();
}

export function unsubscribe(view: View): void {
  if (view._scope) removeMounted(view._scope._root, view);
  view._stop?.();
  view._stop = undefined;
}

function notifyDiagnosis(view: View, reading: Reading): void {
  const { _onShow } = context;
  if (!_onShow) return;
  const { session, read, isListed, flags } = reading._query;
  reading._queryAsList = isListed ? [session, read, flags] : [session, read];
  _onShow(view);
}

/** The framework shows `reading`. The view subscribes, and catches up with any trigger since. */
export function commit(view: AdapterView, reading: Reading): void {
  view._shown = reading;
  subscribe(view, reading);
  notifyDiagnosis(view, reading);
  if (isStale(reading)) view._notify();
}
