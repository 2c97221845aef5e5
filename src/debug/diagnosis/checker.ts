// One running diagnosis: what it covers, and what a check does.
import { createSession, type Stop } from "gargoyle-flags";
import type { Work } from "../../data/baseline.js";
import {
  context,
  isDerived,
  isRunning,
  isStopped,
  report,
  scopeOf,
  tap,
} from "../../internal/index.js";
import type { Scope, Source, Tapped, View, Watcher, Wrapper } from "../../internal/index.js";
import { isViewListener, labelOf, labelOfView } from "../naming.js";
import { flagsBehind, sourcesOf, watchersUnder } from "../wiring.js";
import { findAsyncLoops } from "./async-loops.js";
import { DerivedValues, type Reader } from "./derived-values.js";
import { Guards } from "./guards.js";
import type { Round, StalenessCheck } from "./staleness-check.js";
import { Pacer } from "./pacing.js";
import { Problems, type Finding, type Problem } from "./problems.js";
import { Followed } from "./sessions.js";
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

/** A staleness check, and what lasts when the next one takes its place. */
interface Item {
  key: object;
  staleness: StalenessCheck;
}

function isLiveObserver(watcher: Watcher): boolean {
  return watcher._owned !== undefined && !isStopped(watcher) && !isRunning(watcher);
}

/** An observer whose body is a wrapper watches only in its real runs. */
function isRunDue({ _body, _holds }: Watcher): boolean {
  return (_body as Wrapper)._isWrapper === true && Boolean(_holds);
}

export class Checker {
  readonly problems: Problems;
  /** What the last check covered. */
  readonly covered = { views: 0, derivedValues: 0, guards: 0 };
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
        onEvent?.(tapped);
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
    if (this.#only) return [this.#only];
    const viewed = this.#views.list().map(({ subject }) => subject.root);
    const all = new Set([context._defaultSession ?? [], viewed].flat());
    return [...all].filter((root) => !root.disposed);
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
      .filter((watcher) => !isViewListener(watcher) && ![...sourcesOf(watcher)].every(isChecked));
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
    const round: Round = { isManual, matches: new Map(), moving: new Set() };
    const observers = this.roots().flatMap((root) =>
      [...watchersUnder(root)].filter(isLiveObserver),
    );
    this.#findIdle(observers);
    this.#wrongSession.checkStores(new Set(this.#views.list().map(({ subject }) => subject.root)));

    const views = this.#findActiveViews(isManual);
    const checkedViews = views.filter(
      ({ subject }) => !this.#ignores([...subject.reading._sources, ...subject.readSources]),
    );
    const viewItems = checkedViews.map(({ subject, staleness }) => ({
      key: subject.view,
      staleness,
    }));
    // The views go first, as their reads show the derived values that listed ones use.
    const known = this.#findDerivedValues(views, observers);
    const dueViews = yield* this.#examine(viewItems, known, round);
    const derivedItems = this.#findDerivedValues(views, observers);
    const dueDerived = yield* this.#examine(derivedItems, viewItems, round);
    const guardItems = this.#findGuards();
    const dueGuards = yield* this.#examine(guardItems, [...viewItems, ...derivedItems], round);

    this.covered.guards = guardItems.length;
    this.covered.views = viewItems.length;
    this.covered.derivedValues = derivedItems.length;
    this.#withdrawOutdated();
    for (const { staleness } of [...dueViews, ...dueDerived, ...dueGuards])
      this.#raise(staleness, staleness.conclude(round));
  }

  #safely(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.fail(error);
    }
  }

  #note(view: View): void {
    this.followDefaultSession();
    const root = this.#views.note(view);
    if (root && !this.#only) this.#sessions.add(root);
  }

  #ignores(sources: Source[]): boolean {
    return [...flagsBehind(sources)].some((flag) => this.problems.ignores(flag));
  }

  #findIdle(observers: Watcher[]): void {
    for (const watcher of observers) {
      if (watcher._nextLink || isRunDue(watcher)) continue;
      const message = `The observer ${labelOf(watcher)} watched nothing, so it will never run again. Call watch before any await, or stop it.`;
      this.problems.raise({ code: "NO_DEPENDENCIES", message, watcher: watcher._name });
    }
  }

  /** Those that are neither put aside nor about to update. One of a disposed session is reported. */
  #findActiveViews(isManual: boolean): WatchedView[] {
    // Asking may update a lazy view, so they are listed again afterwards.
    const busy = new Set(this.#views.list().filter(({ subject }) => subject.view._isUpdating?.()));
    const active = this.#views.list().filter((each) => !busy.has(each));
    for (const { subject, staleness } of active) {
      if (!subject.query.owner.disposed) continue;
      // The first sighting may be of a view that is on its way out.
      if (isManual || this.#orphans.has(staleness))
        this.#raise(staleness, disposedSession(subject));
      this.#orphans.add(staleness);
    }
    return active.filter(({ subject }) => !subject.query.owner.disposed);
  }

  #findDerivedValues(views: WatchedView[], observers: Watcher[]): Item[] {
    if (this.#only) return [];
    const readers: Reader[] = [
      ...views.map(({ subject }) => ({
        sources: [...subject.reading._sources, ...subject.readSources],
        watcher: subject.watcher,
        label: () => `the view ${labelOfView(subject.view)}`,
      })),
      ...observers.map((observer) => ({
        sources: sourcesOf(observer),
        watcher: observer._name,
        label: () => `the observer ${labelOf(observer)}`,
      })),
    ];
    const found = this.#derivedValues
      .list(readers)
      .filter(({ derived }) => !this.#ignores([derived]));
    return found.map(({ derived, staleness }) => ({ key: derived, staleness }));
  }

  #findGuards(): Item[] {
    if (this.#only) return [];
    return this.roots()
      .flatMap((root) => this.#guards.list(root))
      .filter(({ staleness }) => !this.#ignores(staleness.subject.flags()))
      .map(({ record, staleness }) => ({ key: record, staleness }));
  }

  /** Examines those of `items` that are due, and returns them. `others` share the time. */
  *#examine(items: Item[], others: Item[], round: Round): Work<Item[]> {
    const isPaced = !round.isManual && !this.#only;
    const due = isPaced ? this.#pacer.due(items, others) : items;
    for (const { key, staleness } of due) {
      const { subject } = staleness;
      if (subject.isCurrent() && subject.isAtRest())
        yield* this.#pacer.time(key, staleness.examine(round));
      yield;
    }
    return due;
  }

  #raise(staleness: StalenessCheck, problem: Finding | undefined): void {
    if (!problem || staleness.withdraw) return;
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
