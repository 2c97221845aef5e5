// Views that compare and follow the same one source share a listener. Every row of a long list hears
// each trigger and few rows change, so the group reads them in one pass and tells only those few.
import type { Stop } from "gargoyle-flags";
import { asOneError, enter } from "../../internal/index.js";
import type { Flag, Hearer, Reading, Scope, Source } from "../../internal/index.js";
import { compareLater, givesSameValue, isListedPrimitive } from "../shared/comparing.js";
import { findLoad } from "../shared/loading.js";
import { startListener } from "../shared/view.js";
import { wait } from "../shared/waiting.js";
import { countLook, findOldText, runWaitingAfterTick, withoutComputing } from "./timing.js";
import type { Looker, TimedView } from "./timing.js";

interface Group extends Hearer, Looker {
  _views: Set<TimedView>;
  scope: Scope;
  owner: Scope;
  source: Source;
  stop?: Stop;
}

const groups = /* @__PURE__ */ new WeakMap<Source, Group>();

/** Returns the reading of `view`, if the group can check it and nothing else is about to. */
function findSiftable({ _shown, _task, _replaced }: TimedView): Reading | undefined {
  if (_shown === undefined || _task !== undefined || _replaced === _shown) return undefined;
  return isListedPrimitive(_shown) ? _shown : undefined;
}

/** Returns the views that must look for themselves. */
function sift({ _views }: Group): TimedView[] {
  const others: TimedView[] = [];
  for (const view of _views) {
    const shown = findSiftable(view);
    if (shown === undefined || !givesSameValue(shown)) others.push(view);
  }
  return others;
}

/** For the edits that came after the trigger. */
function siftAgain({ _views, source }: Group): void {
  // A listed view follows a flag, whose count is the version of its reading.
  const version = (source as Flag)._count;
  for (const view of _views) {
    const shown = findSiftable(view);
    if (shown === undefined) continue;
    if (givesSameValue(shown)) shown._version = version;
    else compareLater(view, runWaitingAfterTick);
  }
}

function siftAtEndOfTick(group: Group): void {
  enter({ _scope: group.scope }, () => siftAgain(group));
}

function notifyAll(views: Iterable<TimedView>): void {
  const errors: unknown[] = [];
  for (const view of views) {
    try {
      view._notify();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw asOneError(errors);
}

function maySift(group: Group): boolean {
  if (group._views.size === 1 || findLoad() !== undefined) return false;
  // Each view limits its own looks at the later triggers of a tick, and minds its own input.
  return countLook(group) === 1 && findOldText() === undefined;
}

function hear(group: Group): void {
  if (maySift(group)) {
    const others = withoutComputing(() => sift(group));
    if (others.length < group._views.size) wait(group, siftAtEndOfTick, runWaitingAfterTick);
    notifyAll(others);
  } else {
    notifyAll(group._views);
  }
}

function startGroup({ _name, _sync }: TimedView, reading: Reading, source: Source): Group {
  const group: Group = {
    _name,
    _sync,
    _views: new Set(),
    _notify: () => hear(group),
    _task: undefined,
    _looks: 0,
    _looksSince: 0,
    scope: reading._query.session,
    owner: reading._query.owner,
    source,
  };
  group.stop = startListener(group, reading);
  groups.set(source, group);
  return group;
}

function leave(group: Group, view: TimedView): void {
  group._views.delete(view);
  if (group._views.size > 0) return;
  groups.delete(group.source);
  group.stop?.();
}

/** Returns nothing if `view` needs a listener of its own. */
export function joinGroup(view: TimedView, reading: Reading): Stop | undefined {
  const source = reading._sources[0];
  if (source === undefined || reading._sources.length > 1) return undefined;
  const group = groups.get(source) ?? startGroup(view, reading, source);
  // The group's listener ends with the group's scope.
  if (group.scope !== reading._query.session || group.owner !== reading._query.owner)
    return undefined;
  group._views.add(view);
  return () => leave(group, view);
}
