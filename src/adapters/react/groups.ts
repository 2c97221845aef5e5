// Snapshot views that follow the same one flag or derived value share a listener. Every row of a long
// list hears each trigger, and few rows change, so the group reads them in one pass and notifies only
// those few. With a listener for each, choosing one of 1,000 rows takes four times as long.
import type { Stop } from "gargoyle-flags";
import { callEach, context, enter, isObject, renew } from "../../internal/index.js";
import type { Reading, Source, ViewListener } from "../../internal/index.js";
import { wait } from "../hooks/waiting.js";
import type { Binding } from "../shared/session.js";
import { startListener } from "../shared/view.js";
import {
  countComparison,
  hasStaleValue,
  mayCompareEarly,
  withoutCaching,
  type Counted,
} from "./early-comparison.js";
import { findInputEvent } from "./typing.js";
import { compareLater, scheduleWaiting, type ReactView } from "./view.js";

interface Group extends ViewListener, Counted, Binding {
  _views: Set<ReactView>;
  stop?: Stop;
}

const groups = /* @__PURE__ */ new WeakMap<Source, Group>();

/**
 * Returns the reading of `view` if the group can compare it. A view that lists its flag and shows a
 * primitive needs neither tracking nor a copy, so a bare call of its `read` is enough.
 */
function findSimpleReading({ _shown, _task, _state, _caughtUp }: ReactView): Reading | undefined {
  // One that has caught up with a load must learn of every other trigger.
  if (_caughtUp !== undefined) return undefined;
  if (_shown === undefined || _task !== undefined || _state !== "shown") return undefined;
  return _shown._query.isListed && !_shown._failed && !isObject(_shown._value) ? _shown : undefined;
}

function givesSameValue({ _query: { read }, _value }: Reading): boolean {
  try {
    return Object.is(read?.(), _value);
  } catch {
    // The view reads again by itself, and gets the error then.
    return false;
  }
}

function findViewsToNotify({ _views }: Group): ReactView[] {
  const found: ReactView[] = [];
  for (const view of _views) {
    const shown = findSimpleReading(view);
    if (shown === undefined || hasStaleValue(shown._readSources) || !givesSameValue(shown))
      found.push(view);
  }
  return found;
}

/** At the end of the tick, for the edits that came after the trigger. */
function compareAgain({ _views, session }: Group): void {
  enter({ _scope: session }, () => {
    for (const view of _views) {
      const shown = findSimpleReading(view);
      if (shown === undefined) continue;
      if (givesSameValue(shown)) renew(shown);
      else compareLater(view);
    }
  });
}

function notifyAll(views: Iterable<ReactView>): void {
  callEach(views, (view) => view._notify());
}

function mayCompareTogether(group: Group): boolean {
  if (group._views.size === 1 || context._hold || findInputEvent()) return false;
  // At the later triggers of a tick, each view applies its own limit on comparisons.
  return countComparison(group) === 1 && mayCompareEarly();
}

function onTrigger(group: Group): void {
  if (!mayCompareTogether(group)) return notifyAll(group._views);
  const compareEarly = (): ReactView[] => withoutCaching(() => findViewsToNotify(group));
  const views = enter({ _scope: group.session }, compareEarly);
  if (views.length < group._views.size) wait(group, compareAgain, scheduleWaiting);
  notifyAll(views);
}

function startGroup({ _name, _sync }: ReactView, reading: Reading): Group {
  const group: Group = {
    _name,
    _sync,
    _views: new Set(),
    _notify: () => onTrigger(group),
    _task: undefined,
    _comparisons: 0,
    _countedAt: 0,
    session: reading._query.session,
    owner: reading._query.owner,
  };
  group.stop = startListener(group, reading);
  return group;
}

/** Returns nothing if the view needs a listener of its own. */
export function joinGroup(this: ReactView, reading: Reading): Stop | undefined {
  const source = reading._sources[0];
  if (source === undefined || reading._sources.length > 1) return undefined;
  const group = groups.get(source) ?? startGroup(this, reading);
  groups.set(source, group);
  const { session, owner } = reading._query;
  if (group.session !== session || group.owner !== owner) return undefined;
  group._views.add(this);
  return () => {
    group._views.delete(this);
    if (group._views.size > 0) return;
    groups.delete(source);
    group.stop?.();
  };
}
