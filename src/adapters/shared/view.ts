// What every adapter's watch function is made of. A render takes a reading, which subscribes
// nothing. Only once the framework has committed to a reading does the view listen to its sources.
import { untrack } from "gargoyle-flags";
import type { Flags, Session, Stop } from "gargoyle-flags";
import { isSameList } from "../../data/contents.js";
import { copyOneLevel } from "../../data/shallow.js";
import {
  addMounted,
  collect,
  context,
  isStale,
  listenToSources,
  removeMounted,
} from "../../internal/index.js";
import type { Hearer, Query, Reading, View, ViewHooks } from "../../internal/index.js";
import { bind, type Provided } from "./session.js";

/** The arguments of the function-first form. */
export type ReadArguments<Value> = [read: () => Value, session?: Session | undefined];

/** The arguments of the listed form. A given session supplies the flag names, else `Register` does. */
export type WatchArguments<Value, Name extends string> = [
  flags: Flags<NoInfer<Name>>,
  read?: (() => Value) | undefined,
  session?: Session<Name> | undefined,
];

/** Takes the view's newest reading, whose value is ready for the framework. */
export type Take = (view: View, query: Query) => Reading;

export function toQuery([first, second, third]: unknown[], findProvided: () => Provided): Query {
  const isListed = typeof first !== "function";
  const { session, owner } = bind(isListed ? third : second, findProvided);
  return {
    session,
    owner,
    read: (isListed ? second : first) as Query["read"],
    isListed,
    flags: (isListed ? first : []) as Query["flags"],
  };
}

/** For a view whose first reading comes later. An unknown flag must fail at the call. */
export function checkFlags(query: Query): Query {
  untrack(() => query.session.watch(query.flags));
  return query;
}

/** Where a framework names no component, a stack may. It is taken only while a diagnosis runs. */
export function stackIfDiagnosed(): Error | undefined {
  return (context as ViewHooks)._onShow && new Error();
}

/** Answers a query with the very value that its `read` returns. */
export function answer(query: Query): Reading {
  const { session, read, isListed, flags } = query;
  function readListed(): unknown {
    const count = session.watch(flags);
    return read ? untrack(read) : count;
  }
  const reading = collect(session, read && !isListed ? read : readListed) as Reading;
  reading._query = query;
  reading._takenAt = context._version;
  // It fired what it had watched, as one that fills a cache does.
  return isStale(reading) ? answer(query) : reading;
}

/** Takes a shallow copy. It keeps the last one if nothing has fired and nothing differs. */
export function takeCopy(view: View, query: Query): Reading {
  const reading = answer(query);
  const last = view._last;
  const reusable = last && !isStale(last) ? last._value : undefined;
  if (!reading._failed) reading._value = copyOneLevel(reading._value, reusable);
  view._last = reading;
  return reading;
}

export function hide(view: View): void {
  if (view._scope) removeMounted(view._scope._root, view);
  view._stop?.();
  view._stop = undefined;
}

/** Notifies `hearer` at each trigger of what `reading` watched. */
export function startListener(hearer: Hearer, { _query, _sources }: Reading): Stop {
  const scope = _query.owner;
  const options = { sync: hearer._sync, name: scope.ns(hearer._name), _view: hearer };
  return listenToSources(scope, _sources, () => hearer._notify(), options);
}

function listen(view: View, reading: Reading): void {
  const scope = reading._query.owner;
  const stopOld = view._stop;
  view._stop = view._joinGroup?.(reading) ?? startListener(view, reading);
  if (view._scope && view._scope._root !== scope._root) removeMounted(view._scope._root, view);
  addMounted(scope._root, view);
  view._scope = scope;
  view._sources = reading._sources;
  // Only now, or a disposed scope's derived value would let go of its flags in between.
  stopOld?.();
}

function isListeningFor(view: View, { _query, _sources, _failed }: Reading): boolean {
  if (!view._stop) return false;
  // One that threw before it watched anything must still hear the trigger that mends it.
  if (_failed && _sources.length === 0) return true;
  return view._scope === _query.owner && isSameList(view._sources ?? [], _sources);
}

function tellDiagnosis(view: View, reading: Reading): void {
  const { _onShow }: ViewHooks = context;
  if (!_onShow) return;
  const { session, read, isListed, flags } = reading._query;
  reading._queryAsList = isListed ? [session, read, flags] : [session, read];
  _onShow(view);
}

/** Follows `reading` from now on, and catches up if it has gone stale since it was taken. */
export function show(view: View, reading: Reading): void {
  view._shown = reading;
  if (!isListeningFor(view, reading)) listen(view, reading);
  tellDiagnosis(view, reading);
  if (isStale(reading)) view._notify();
}
