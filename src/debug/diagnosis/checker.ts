// One running diagnosis: what it covers, and what a check does.
import { createSession, type Stop } from "gargoyle-flags";
import type { Work } from "../../data/baseline.js";
import { context, isDerived, isRunning, isStopped, isTool } from "../../internal/index.js";
import { report, scopeOf, tap } from "../../internal/index.js";
import type { Scope, Source, Tapped, View, Watcher, Wrapper } from "../../internal/index.js";
import { asTool } from "../app-time.js";
import { isViewListener, labelOf, labelOfView } from "../naming.js";
import {
  allWatchersUnder,
  flagsBehind,
  sourcesAhead,
  sourcesOf,
  watchersUnder,
} from "../wiring.js";
import { findActivity } from "./activity.js";
import { findAsyncLoops } from "./async-loops.js";
import { DerivedValues, type Reader } from "./derived-values.js";
import { Guards } from "./guards.js";
import { eachOf, Pacer, select } from "./pacing.js";
import { LIMIT, Problems, type Finding, type Problem } from "./problems.js";
import { Followed } from "./sessions.js";
import type { Activity, Item, Round, StalenessCheck } from "./staleness-check.js";
import { installHooks, Views, type WatchedView } from "./views.js";
import { disposedSession, WrongSession } from "./wrong-session.js";

export interface Settings {
  /** The one root to cover. Without it, the whole page is covered. */
  only: Scope | undefined;
  ignore: readonly string[];
  write(this: void, problem: Problem): void;
  /** Gets the events of each session that is covered. */
  onEvent?: ((tapped: Tapped) => void) | undefined;
}

function isLiveObserver(watcher: Watcher): boolean {
  return watcher._owned !== undefined && !isStopped(watcher) && !isRunning(watcher);
}

/** An observer whose body is a wrapper watches only in its real runs. */
function isRunDue({ _body, _holds }: Watcher): boolean {
  return (_body as Wrapper)._isWrapper === true && Boolean(_holds);
}

function sourcesReadBy({ subject }: WatchedView): Source[] {
  return [...subject.reading._sources, ...subject.readSources];
}

function* toReaders(views: WatchedView[], observers: Watcher[]): Work<Reader[]> {
  const readers: Reader[] = [];
  yield* eachOf(views, (each) => {
    const { view, watcher } = each.subject;
    readers.push({
      sources: sourcesReadBy(each),
      watcher,
      label: () => `the view ${labelOfView(view)}`,
    });
  });
  yield* eachOf(observers, (observer) => {
    const label = (): string => `the observer ${labelOf(observer)}`;
    readers.push({ sources: sourcesOf(observer), watcher: observer._name, label });
  });
  return readers;
}

export class Checker {
  readonly problems: Problems;
  /** What the last check covered. */
  readonly covered = { views: 0, derivedValues: 0, guards: 0 };
  /** A sentence on each derived value that the last check skipped. */
  skipped: string[] = [];
  #only: Scope | undefined;
  #views: Views;
  #derivedValues = new DerivedValues();
  #guards = new Guards();
  #pacer = new Pacer();
  #wrongSession: WrongSession;
  #sessions: Followed;
  /** The staleness checks whose problem is listed. */
  #raised = new Map<WeakRef<StalenessCheck>, Stop>();
  /** The views that a check has found in a disposed session. */
  #orphans = new WeakSet<StalenessCheck>();
  #stopNoting: Stop;

  constructor({ only, ignore, write, onEvent }: Settings) {
    this.#only = only;
    this.problems = new Problems((problem) => this.#safely(() => write(problem)), ignore);
    this.#views = new Views(this.problems, only);
    this.#sessions = new Followed((root) => [
      findAsyncLoops(root, this.problems),
      tap(root, (tapped) => {
        if (tapped.kind === "trigger") this.#views.endBatch();
        if (onEvent) asTool(() => onEvent(tapped));
      }),
    ]);
    // Now, so that its first triggers are heard.
    if (!only) context._defaultSession ??= scopeOf(createSession());
    this.#wrongSession = new WrongSession(this.problems, () => this.roots());
    this.followDefaultSession();
    this.#stopNoting = installHooks((view) => this.#safely(() => this.#note(view)));
  }

  /** The live sessions that are covered now. */
  roots(): Scope[] {
    const viewed = this.#only ? [] : [...this.#views.list()];
    return this.#rootsWith(viewed.map(({ subject }) => subject.root));
  }

  covers(root: Scope): boolean {
    return this.#sessions.has(root);
  }

  /** The default session may be replaced at any time. */
  followDefaultSession(): void {
    const root = this.#only ?? context._defaultSession;
    if (root) this.#sessions.add(root);
    this.#wrongSession.followDefaultSession();
  }

  /** The listeners and observers that follow a flag directly. Nothing tells what data they read. */
  findUnchecked(): Watcher[] {
    const isChecked = (source: Source): boolean =>
      isDerived(source) || this.problems.ignores(source);
    return this.roots()
      .flatMap((root) => [...watchersUnder(root)])
      .filter((watcher) => !isViewListener(watcher) && !sourcesOf(watcher).every(isChecked));
  }

  stop(): void {
    this.#stopNoting();
    this.#sessions.stop();
    this.#wrongSession.stop();
    this.#views.endBatch();
  }

  /** A failure of ours, or of `write`, must not reach the app's render or trigger. */
  fail(error: unknown): void {
    report(this.#only ?? scopeOf(context._defaultSession ?? createSession()), error);
  }

  /** With `isManual`, it leaves nothing for later, and reports a change at its first sighting. */
  *check(isManual: boolean): Work<void> {
    this.followDefaultSession();
    this.#sessions.sweep();
    this.#views.startCheck();
    const round: Round = { isManual, matches: new Map(), moving: [] };
    const viewed = new Set<Scope>();
    yield* eachOf(this.#views.list(), ({ subject }) => viewed.add(subject.root));
    this.#wrongSession.checkStores(viewed);
    const watchers: Watcher[] = [];
    for (const root of this.#rootsWith(viewed))
      yield* eachOf(allWatchersUnder(root), (watcher) => watchers.push(watcher));
    const observers = yield* select(watchers, isLiveObserver);
    yield* eachOf(observers, (observer) => this.#reportIfIdle(observer));

    // The views go first, as their reads show the derived values that listed ones use.
    const views = yield* this.#findActiveViews(isManual);
    const due = yield* this.#checkViews(views, round);
    if (!this.#only) {
      const dueValues = yield* this.#checkDerivedValues(yield* toReaders(views, observers), round);
      const dueGuards = yield* this.#checkGuards(watchers, round);
      yield* eachOf([dueValues, dueGuards].flat(), (item) => due.push(item));
    }
    this.#withdrawOutdated();
    yield* this.#conclude(due, round, yield* findActivity(round.moving, watchers));
  }

  #rootsWith(viewed: Iterable<Scope>): Scope[] {
    if (this.#only) return [this.#only];
    const all = new Set([context._defaultSession ?? [], [...viewed]].flat());
    return [...all].filter((root) => !root.disposed);
  }

  #safely(work: () => void): void {
    try {
      asTool(work);
    } catch (error) {
      this.fail(error);
    }
  }

  #note(view: View): void {
    this.followDefaultSession();
    const root = this.#views.note(view);
    if (root && !this.#only) this.#sessions.add(root);
  }

  /** The ignored flags behind `sources`, and the derived values that depend on those. */
  *#findIgnored(sources: () => Source[]): Work<Set<Source>> {
    if (!this.problems.ignoresAny) return new Set();
    const flags = yield* select(flagsBehind(sources()), (flag) => this.problems.ignores(flag));
    return new Set(yield* select(sourcesAhead(flags)));
  }

  #reportIfIdle(observer: Watcher): void {
    if (observer._nextLink || isStopped(observer) || isRunDue(observer)) return;
    const message = `The observer ${labelOf(observer)} watched nothing, so it will never run again. Call watch before any await, or stop it.`;
    this.problems.raise({ code: "NO_DEPENDENCIES", message, watcher: observer._name });
  }

  /** Those that are neither put aside nor about to update. One of a disposed session is reported. */
  *#findActiveViews(isManual: boolean): Work<WatchedView[]> {
    // Asking may update a lazy view, so they are listed again afterwards.
    const mounted = yield* select(this.#views.list());
    const isUpdating = ({ subject }: WatchedView): boolean => subject.view._isUpdating?.() === true;
    const busy = new Set(yield* select(mounted, isUpdating));
    return yield* select(this.#views.list(), (each) => {
      const { subject, staleness } = each;
      if (busy.has(each)) return false;
      if (!subject.query.owner.disposed) return true;
      // The first sighting may be of a view that is on its way out.
      if (isManual || this.#orphans.has(staleness))
        this.#raise(staleness, disposedSession(subject));
      this.#orphans.add(staleness);
      return false;
    });
  }

  *#checkViews(views: WatchedView[], round: Round): Work<Item[]> {
    const ignored = yield* this.#findIgnored(() => views.flatMap(sourcesReadBy));
    const items: Item[] = [];
    yield* eachOf(views, (each) => {
      const { subject, staleness } = each;
      if (sourcesReadBy(each).some((source) => ignored.has(source))) return;
      items.push({
        key: subject.view,
        staleness,
        toProblem: (change) => subject.toProblem(change),
      });
    });
    this.covered.views = items.length;
    return yield* this.#examine("views", items, round);
  }

  *#checkDerivedValues(readers: Reader[], round: Round): Work<Item[]> {
    const ignored = yield* this.#findIgnored(() => readers.flatMap(({ sources }) => sources));
    const listing = yield* this.#derivedValues.list(readers, ignored);
    const due = yield* this.#examine("derived values", listing.items, round);
    const { covered, skipped } = yield* listing.sumUp();
    this.covered.derivedValues = covered;
    this.skipped = skipped;
    return due;
  }

  *#checkGuards(watchers: Watcher[], round: Round): Work<Item[]> {
    const listeners = yield* select(watchers, isTool);
    const ignored = yield* this.#findIgnored(() => listeners.flatMap(sourcesOf));
    const items = listeners
      .filter((listener) => !sourcesOf(listener).some((source) => ignored.has(source)))
      .flatMap((listener) => this.#guards.toItem(listener) ?? []);
    this.covered.guards = items.length;
    return yield* this.#examine("guards", items, round);
  }

  /** Examines those of `items` that are due, and returns them. */
  *#examine(kind: string, items: Item[], round: Round): Work<Item[]> {
    const isPaced = !round.isManual && !this.#only;
    const due = isPaced ? yield* this.#pacer.due(kind, items) : items;
    for (const { key, staleness } of due) {
      const { subject } = staleness;
      if (subject.isCurrent() && subject.isAtRest())
        yield* this.#pacer.time(key, staleness.examine(round));
      yield;
    }
    return due;
  }

  /** To word a problem walks the graph, so those past the limit wait for the next check. */
  *#conclude(items: Item[], round: Round, activity: Activity): Work<void> {
    let raised = 0;
    for (const item of items) {
      const change = item.staleness.conclude(round, activity);
      if (!change) continue;
      this.#raise(item.staleness, item.toProblem(change));
      raised++;
      if (raised === LIMIT) return;
      yield;
    }
  }

  #raise(staleness: StalenessCheck, problem: Finding): void {
    if (staleness.withdraw) return;
    staleness.withdraw = this.problems.raise(problem);
    this.#raised.set(new WeakRef(staleness), staleness.withdraw);
  }

  #withdrawOutdated(): void {
    for (const [reference, withdraw] of this.#raised) {
      const staleness = reference.deref();
      if (staleness?.withdraw === withdraw && staleness.subject.isCurrent()) continue;
      if (staleness?.withdraw === withdraw) staleness.close();
      else withdraw();
      this.#raised.delete(reference);
    }
  }
}
