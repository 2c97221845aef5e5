// Checks each mounted view against a copy of what it read.
import type { Stop } from "gargoyle-flags";
import {
  collect,
  context,
  isStale,
  type Flag,
  type Reading,
  type Scope,
  type Source,
  type View,
  type ViewHooks,
} from "../../internal/index.js";
import { copyDeep, finish, type Copies } from "../../data/baseline.js";
import { searchForChange, type Change, type Matches } from "../../data/changes.js";
import { isData } from "../../data/kinds.js";
import { describe, pathOf } from "../describe.js";
import { flagsBehind } from "../wiring.js";
import type { Problems } from "./problems.js";

interface SharedHooks extends ViewHooks {
  /** One for each `diagnose` that is running, in any copy of the package. */
  _showHandlers?: Set<(view: View) => void> | undefined;
}

/** What is known of a view since it last showed something new. */
interface Watched {
  reading: Reading;
  /** The copy of its data. It is missing while there was no time to take one. */
  baseline?: { copy: unknown };
  /** The change that the last checks saw, and how many did. */
  suspect?: { change: Change; sightings: number } | undefined;
  withdraw?: (() => void) | undefined;
}

/** The copies of the views that have just rendered, for the next one to share. */
interface Batch {
  copies: Copies;
  views: Set<View>;
  last: View;
}

/** Renders may spend this many milliseconds on copies from one check to the next. */
const COPY_BUDGET = 500;
/** The first sighting may be of async work that has yet to reach its trigger. */
const SIGHTINGS = 2;
/** While an async watcher is known to be at work, which a long-lived one always is. */
const SIGHTINGS_WHILE_BUSY = 30;

export function onEachShow(handler: (view: View) => void): Stop {
  const hooks: SharedHooks = context;
  hooks._showHandlers ??= new Set();
  const handlers = hooks._showHandlers;
  hooks._onShow ??= (view) => handlers.forEach((each) => each(view));
  handlers.add(handler);
  return () => {
    handlers.delete(handler);
    if (!handlers.size) Object.assign(hooks, { _onShow: undefined, _showHandlers: undefined });
  };
}

const nameOf = (view: View): string => view._shown!._query.session.ns(view._name);
const readAgain = ({ _query: { session: scope, read } }: Reading): ReturnType<typeof collect> =>
  collect(scope, read!);

function namesOf(sources: Source[]): string[] {
  return [...new Set([...flagsBehind(sources)].map((flag) => flag._name))];
}

function isSameChange(first: Change, second: Change | undefined): boolean {
  const areObjects = isData(first.after) && isData(second?.after);
  return first.steps === second?.steps && (areObjects || Object.is(first.after, second.after));
}

/** Lets a `read` that tells the time show it. A fake clock never moves, hence the bound. */
function waitForClock(): void {
  const start = Date.now();
  for (let spins = 0; spins < 1e5 && Date.now() === start; spins++);
}

export class StaleViews {
  #root: Scope;
  #problems: Problems;
  #views = new Map<View, Watched>();
  #sweepAt = 100;
  #copyTime = 0;
  #batch: Batch | undefined;

  constructor(root: Scope, problems: Problems) {
    this.#root = root;
    this.#problems = problems;
  }

  /** Takes note of the reading that `view` now shows. */
  onShow(view: View): void {
    const reading = view._shown!;
    const { session: scope, read } = reading._query;
    const isOurs = [scope, ...reading._sources.map((source) => source._scope)].some(
      (each) => each._root === this.#root,
    );
    const old = this.#views.get(view);
    if (old && old.reading._value === reading._value && !isStale(old.reading) && !reading._failed) {
      old.reading = reading;
      return;
    }
    this.#forget(view);
    if (!isOurs || !read || reading._failed) return;
    const watched: Watched = { reading };
    this.#views.set(view, watched);
    if (this.#copyTime < COPY_BUDGET) watched.baseline = { copy: this.#copy(view, reading._value) };
    if (this.#views.size > this.#sweepAt) this.#sweep();
  }

  /** The data may be about to change, or just have. */
  endBatch(): void {
    this.#batch = undefined;
  }

  stop(): void {
    this.#views.clear();
    this.endBatch();
  }

  /** Checks every view. With `isUrgent`, a change is reported at its first sighting. */
  *check(isUrgent: boolean): Generator<void> {
    this.#copyTime = 0;
    this.endBatch();
    this.#sweep();
    const matches: Matches = new Map();
    for (const view of [...this.#views.keys()]) {
      const watched = view._stop && !view._isUpdating?.() && this.#views.get(view);
      if (watched && this.#isAtRest(view, watched))
        yield* this.#checkView(view, watched, matches, isUrgent);
      yield;
    }
  }

  #copy(view: View, value: unknown): unknown {
    // A view that renders again, or has gone, shows that the renders were not of one moment.
    if (this.#batch && (this.#batch.views.has(view) || !this.#batch.last._stop)) this.endBatch();
    if (!this.#batch) void Promise.resolve().then(() => this.endBatch());
    this.#batch ??= { copies: new Map(), views: new Set(), last: view };
    const batch = this.#batch;
    batch.last = view;
    batch.views.add(view);
    const start = performance.now();
    const copy = finish(copyDeep(value, true, batch.copies));
    this.#copyTime += performance.now() - start;
    return copy;
  }

  #forget(view: View): void {
    this.#views.get(view)?.withdraw?.();
    this.#views.delete(view);
  }

  #sweep(): void {
    for (const view of this.#views.keys()) if (!view._stop) this.#forget(view);
    this.#sweepAt = 2 * this.#views.size + 100;
  }

  /** Whether the view is still mounted, and no trigger is on its way to it. */
  #isAtRest(view: View, watched: Watched): boolean {
    const { reading } = watched;
    const isMounted =
      view._stop && !reading._query.session.disposed && this.#views.get(view) === watched;
    return !!isMounted && !isStale(reading) && !this.#root._queue._first;
  }

  *#checkView(view: View, watched: Watched, matches: Matches, isUrgent: boolean): Generator<void> {
    const now = readAgain(watched.reading);
    if (now._failed) return;
    this.#checkWiring(view, watched.reading, now._sources);
    if (!watched.baseline) {
      watched.baseline = { copy: yield* copyDeep(now._value, true) };
      return;
    }

    const change = yield* searchForChange(watched.baseline.copy, now._value, {
      matches,
      isOfView: true,
    });
    if (!change) {
      watched.withdraw?.();
      watched.withdraw = undefined;
      watched.suspect = undefined;
    } else if (!watched.withdraw) {
      const isSteady = yield* this.#isSteady(watched, change);
      const isAgain = watched.suspect && isSameChange(change, watched.suspect.change);
      const sightings = isAgain ? watched.suspect!.sightings + 1 : 1;
      watched.suspect = isSteady ? { change, sightings } : undefined;
      const neededAtRest = isUrgent ? 1 : SIGHTINGS;
      const needed = this.#root._queue._pending ? SIGHTINGS_WHILE_BUSY : neededAtRest;
      if (isSteady && sightings >= needed && this.#isAtRest(view, watched))
        this.#reportChange(view, watched, change);
    }
  }

  /** Whether further reads show the same change. One that gives a new result at each call is not stale. */
  *#isSteady({ reading, baseline }: Watched, change: Change): Generator<void, boolean> {
    if (typeof change.after !== "object") waitForClock();
    const deadline = performance.now() + 2;
    for (let reads = 0; reads < 20 && (!reads || performance.now() < deadline); reads++) {
      const again = yield* searchForChange(baseline!.copy, readAgain(reading)._value, {
        isOfView: true,
      });
      if (!isSameChange(change, again)) return false;
    }
    return true;
  }

  #reportChange(view: View, watched: Watched, change: Change): void {
    const names = namesOf(watched.reading._sources);
    // That it watches nothing is its problem, and has been reported.
    if (!names.length && watched.reading._value != null) return;
    const flag = names.slice(0, 5).join();
    const [watcher, path] = [nameOf(view), pathOf(change, names[0] ?? "value")];
    const [before, after] = [describe(change.before), describe(change.after)];
    const remedy = flag
      ? `"${flag}" did not fire. Trigger it after the change`
      : "it watches no flag. Watch one in its read";
    const message = `${watcher} is stale: ${path} changed from ${before} to ${after}, but ${remedy}`;
    watched.withdraw = this.#problems.raise({
      code: "MISSED_TRIGGER",
      message,
      flag,
      watcher,
      path,
      before,
      after,
    });
  }

  #checkWiring(view: View, reading: Reading, readSources: Source[]): void {
    const watcher = nameOf(view);
    if (reading._query.isListed) {
      const listed = new Set(reading._sources);
      for (const { _name: flag } of [...flagsBehind(readSources)].filter(
        (each: Flag) => !listed.has(each),
      )) {
        const message = `The read of ${watcher} watches "${flag}", which is not in its list. List it, or pass the read first`;
        this.#problems.raise({ code: "UNLISTED_FLAG", message, flag, watcher });
      }
      // A view of no row, as when none is selected, has no flag to watch.
    } else if (!reading._sources.length && reading._value != null) {
      const message = `${watcher} watched nothing, so no trigger refreshes it. Call watch in its read, before any await`;
      this.#problems.raise({ code: "NO_DEPENDENCIES", message, watcher });
    }
  }
}
