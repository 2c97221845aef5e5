// The mounted views, each with a copy of what it shows.
import type { Stop } from "gargoyle-flags";
import { copyDeep, finish, type Copies } from "../../data/baseline.js";
import { context, isStale, mountedViews, queryOf } from "../../internal/index.js";
import type { Flag, Reading, Scope, Source, View } from "../../internal/index.js";
import { WeakList } from "../weak-list.js";
import { flagsBehind } from "../wiring.js";
import { StalenessCheck } from "./staleness-check.js";
import { noteComputed } from "./other-flags.js";
import type { Problems } from "./problems.js";
import { ViewSubject } from "./view-subject.js";

export interface WatchedView {
  subject: ViewSubject;
  staleness: StalenessCheck;
}

/** The copies of the views that have just rendered, for the next one to share. */
interface Batch {
  copies: Copies;
  views: Set<View>;
  last: View;
}

/** Renders may spend this many milliseconds on copies from one check to the next. */
const COPY_BUDGET = 500;

/**
 * Calls `handler` with each view that is mounted now, and whenever one shows something. The hooks
 * stay in the core and the adapters until the last diagnosis has stopped.
 */
export function installHooks(handler: (view: View) => void): Stop {
  context._showHandlers ??= new Set();
  const handlers = context._showHandlers;
  context._onShow ??= (view) => handlers.forEach((each) => each(view));
  context._onCompute = noteComputed;
  handlers.add(handler);
  mountedViews().forEach(handler);
  return () => {
    handlers.delete(handler);
    if (handlers.size > 0) return;
    context._onShow = undefined;
    context._onCompute = undefined;
    context._showHandlers = undefined;
  };
}

export class Views {
  #views = new WeakList<View>();
  #watched = new WeakMap<View, WatchedView>();
  #copyTime = 0;
  #batch: Batch | undefined;
  /** Found once in a check, as many views may read one derived value. */
  #flagsBySource = new WeakMap<Source, Flag[]>();
  #problems: Problems;
  #only: Scope | undefined;

  /** With `only`, it takes just the views that depend on that root. */
  constructor(problems: Problems, only: Scope | undefined) {
    this.#problems = problems;
    this.#only = only;
  }

  /** Takes note of what `view` now shows, and returns its root if it is one of ours. */
  note(view: View): Scope | undefined {
    const reading = view._shown;
    const query = reading && queryOf(reading);
    if (!reading || !query) return undefined;
    const old = this.#watched.get(view)?.subject;
    if (
      old?.isCurrent() &&
      old.query.session === query.session &&
      isSameShowing(old.reading, reading)
    ) {
      old.reading = reading;
      old.query = query;
      return old.root;
    }
    this.#forget(view);
    const scopes = [query.session, ...reading._sources.map((source) => source._scope)];
    if (this.#only && !scopes.some((scope) => scope._root === this.#only)) return undefined;

    const subject = new ViewSubject(view, reading, query, this.#problems, this.#flagsOfSource);
    this.#views.add(view);
    this.#watched.set(view, { subject, staleness: new StalenessCheck(subject) });
    if (query.read && !reading._failed && this.#copyTime < COPY_BUDGET) {
      subject.baseline = { value: this.#copy(view, reading._value) };
    }
    return subject.root;
  }

  /** The data may be about to change, or just have. */
  endBatch(): void {
    this.#batch = undefined;
  }

  /** Starts a new budget for copies. */
  startCheck(): void {
    this.#copyTime = 0;
    this.#flagsBySource = new WeakMap();
    this.endBatch();
  }

  *list(): Generator<WatchedView> {
    for (const view of this.#views) {
      if (!view._stop) this.#forget(view);
      const watched = this.#watched.get(view);
      if (watched) yield watched;
    }
  }

  #flagsOfSource = (source: Source): Flag[] => {
    const flags = this.#flagsBySource.get(source) ?? [...flagsBehind([source])];
    this.#flagsBySource.set(source, flags);
    return flags;
  };

  #copy(view: View, value: unknown): unknown {
    // A view that renders again, or has gone, shows that the renders were not of one moment.
    if (this.#batch && (this.#batch.views.has(view) || !this.#batch.last._stop)) this.endBatch();
    if (!this.#batch) void Promise.resolve().then(() => this.endBatch());
    this.#batch ??= { copies: new Map(), views: new Set(), last: view };
    this.#batch.views.add(view);
    this.#batch.last = view;
    const start = performance.now();
    const copy = finish(copyDeep(value, true, this.#batch.copies));
    this.#copyTime += performance.now() - start;
    return copy;
  }

  #forget(view: View): void {
    const watched = this.#watched.get(view);
    if (watched) watched.subject.isOver = true;
    watched?.staleness.close();
    this.#watched.delete(view);
    this.#views.delete(view);
  }
}

function isSameShowing(old: Reading, now: Reading): boolean {
  return old._value === now._value && !isStale(old) && !now._failed;
}
