// One running diagnosis: what it covers, and what a check does.
import { createSession, type Stop } from "gargoyle-flags";
import type { Work } from "../../data/baseline.js";
import { context, isRunning, isStopped, report, scopeOf, tap } from "../../internal/index.js";
import type { Scope, Source, Tapped, View, Watcher } from "../../internal/index.js";
import { labelOf, labelOfView } from "../naming.js";
import { flagsBehind, sourcesOf, watchersUnder } from "../wiring.js";
import { findAsyncLoops } from "./async-loops.js";
import { DerivedValues, type Reader } from "./derived-values.js";
import type { Check, Inquiry } from "./inquiry.js";
import { Pacer } from "./pacing.js";
import { Problems, type Problem } from "./problems.js";
import { Followed } from "./sessions.js";
import { onEachShow, Views, type WatchedView } from "./views.js";
import { disposedSession, WrongSession } from "./wrong-session.js";

export interface Settings {
  /** The one root to cover. Without it, the whole page is covered. */
  only: Scope | undefined;
  ignore: readonly string[];
  write(this: void, problem: Problem): void;
  /** Gets the events of each session that is covered. */
  onEvent?: ((tapped: Tapped) => void) | undefined;
}

/** An inquiry, and what lasts when the next one takes its place. */
interface Item {
  key: object;
  inquiry: Inquiry;
}

function isLiveObserver(watcher: Watcher): boolean {
  return watcher._owned !== undefined && !isStopped(watcher) && !isRunning(watcher);
}

export class Checker {
  readonly problems: Problems;
  /** What the last check covered. */
  readonly covered = { views: 0, derivedValues: 0 };
  #only: Scope | undefined;
  #views: Views;
  #derivedValues = new DerivedValues();
  #pacer = new Pacer();
  #wrongSession: WrongSession;
  #sessions: Followed;
  /** The inquiries whose problem is listed. */
  #raised = new Map<WeakRef<Inquiry>, Stop>();
  /** The views that a check has found in a disposed session. */
  #orphans = new WeakSet<Inquiry>();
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
    this.look();
    this.#stopNoting = onEachShow((view) => this.#safely(() => this.#note(view)));
  }

  /** The live sessions that are covered now. */
  roots(): Scope[] {
    if (this.#only) return [this.#only];
    const viewed = this.#views.list().map(({ subject }) => subject.root);
    const all = new Set([context._defaultSession ?? [], viewed].flat());
    return [...all].filter((root) => !root.disposed);
  }

  /** The default session may be replaced at any time. */
  look(): void {
    const root = this.#only ?? context._defaultSession;
    if (root) this.#sessions.add(root);
    this.#wrongSession.look();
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

  /** With `isUrgent`, it leaves nothing for later, and reports a change at its first sighting. */
  *check(isUrgent: boolean): Work<void> {
    this.look();
    this.#sessions.sweep();
    this.#views.startCheck();
    const check: Check = { isUrgent, matches: new Map(), moving: new Set() };
    const observers = this.roots().flatMap((root) =>
      [...watchersUnder(root)].filter(isLiveObserver),
    );
    this.#findIdle(observers);
    this.#wrongSession.checkStores(new Set(this.#views.list().map(({ subject }) => subject.root)));

    const views = this.#findActiveViews(isUrgent);
    const checkedViews = views.filter(
      ({ subject }) => !this.#ignores([...subject.reading._sources, ...subject.readSources]),
    );
    const viewItems = checkedViews.map(({ subject, inquiry }) => ({ key: subject.view, inquiry }));
    // The views go first, as their reads show the derived values that listed ones use.
    const known = this.#findDerivedValues(views, observers);
    const dueViews = yield* this.#examine(viewItems, known, check);
    const derivedItems = this.#findDerivedValues(views, observers);
    const dueDerived = yield* this.#examine(derivedItems, viewItems, check);

    this.covered.views = viewItems.length;
    this.covered.derivedValues = derivedItems.length;
    this.#withdrawOutdated();
    for (const { inquiry } of [...dueViews, ...dueDerived])
      this.#raise(inquiry, inquiry.conclude(check));
  }

  #safely(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.fail(error);
    }
  }

  #note(view: View): void {
    this.look();
    const root = this.#views.note(view);
    if (root && !this.#only) this.#sessions.add(root);
  }

  #ignores(sources: Source[]): boolean {
    return [...flagsBehind(sources)].some((flag) => this.problems.ignores(flag));
  }

  #findIdle(observers: Watcher[]): void {
    for (const watcher of observers) {
      if (watcher._nextLink) continue;
      const message = `The observer ${labelOf(watcher)} watched nothing, so it will never run again. Call watch before any await, or stop it.`;
      this.problems.raise({ code: "NO_DEPENDENCIES", message, watcher: watcher._name });
    }
  }

  /** Those that are neither put aside nor about to update. One of a disposed session is reported. */
  #findActiveViews(isUrgent: boolean): WatchedView[] {
    // Asking may update a lazy view, so they are listed again afterwards.
    const busy = new Set(this.#views.list().filter(({ subject }) => subject.view._isUpdating?.()));
    const active = this.#views.list().filter((each) => !busy.has(each));
    for (const { subject, inquiry } of active) {
      if (!subject.query.owner.disposed) continue;
      // The first sighting may be of a view that is on its way out.
      if (isUrgent || this.#orphans.has(inquiry)) this.#raise(inquiry, disposedSession(subject));
      this.#orphans.add(inquiry);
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
    return found.map(({ derived, inquiry }) => ({ key: derived, inquiry }));
  }

  /** Examines those of `items` that are due, and returns them. `others` share the time. */
  *#examine(items: Item[], others: Item[], check: Check): Work<Item[]> {
    const isPaced = !check.isUrgent && !this.#only;
    const due = isPaced ? this.#pacer.due(items, others) : items;
    for (const { key, inquiry } of due) {
      const { subject } = inquiry;
      if (subject.isCurrent() && subject.isAtRest())
        yield* this.#pacer.time(key, inquiry.examine(check));
      yield;
    }
    return due;
  }

  #raise(inquiry: Inquiry, problem: Problem | undefined): void {
    if (!problem || inquiry.withdraw) return;
    inquiry.withdraw = this.problems.raise(problem);
    this.#raised.set(new WeakRef(inquiry), inquiry.withdraw);
  }

  #withdrawOutdated(): void {
    for (const [reference, withdraw] of this.#raised) {
      const inquiry = reference.deref();
      if (inquiry?.withdraw === withdraw && inquiry.subject.isCurrent()) continue;
      if (inquiry?.withdraw === withdraw) inquiry.close();
      else withdraw();
      this.#raised.delete(reference);
    }
  }
}
