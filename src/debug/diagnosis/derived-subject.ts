// One result of a derived value, as a staleness check sees it.
import { wasTransferred } from "../../data/bytes.js";
import { FRESH, isObject, isRunning } from "../../internal/index.js";
import type { Cache, Derived, Scope, Source } from "../../internal/index.js";
import { isAsync, readAside, repeated, type Aside } from "./aside.js";
import { watchClock } from "./clock.js";
import type { Subject } from "./staleness-check.js";

/** Why a derived value is not checked. Each completes a sentence that begins with its name. */
export const REASONS = {
  async: "gives a promise, and another call would start its work again",
  clock: "asks for the time",
  effects: "fires a flag, or starts or stops something",
  failed: "throws",
  folds: "adds to its last result",
  ignored: "depends on a flag that is ignored",
  scratch: "fills a buffer that another value fills too",
  transferred: "gave a result that has been transferred",
  unreachable: "is of an old release, or its getter has been dropped",
  unsteady: "gives a new result at each call",
};

export type Reason = keyof typeof REASONS;

/** What is known of a derived value's function, from one result to the next. */
export interface History {
  hasBeenCalled?: boolean;
  /** Once set, it is not called again. */
  reason?: Reason | undefined;
}

/** What only the whole graph tells of one value. */
interface Graph {
  /** Whether a view or an observer still depends on it. */
  isReached(): boolean;
  /** Whether another value fills one of these buffers too. */
  isScratch(refilled: object[]): boolean;
}

export class DerivedSubject implements Subject {
  readonly kind = "derived value";
  readonly root: Scope;
  #age: number;
  #hasThrownAgain = false;

  constructor(
    readonly derived: Derived,
    readonly cache: Cache,
    readonly history: History,
    readonly graph: Graph,
  ) {
    this.root = derived._scope._root;
    this.#age = derived._age;
  }

  /** Not kept here, where it would outlive the app's own result. */
  get baseline(): { value: unknown } {
    return { value: this.cache._outcome };
  }

  /** Why it must not be called again, if that is so. */
  findObstacle(): Reason | undefined {
    const { _hasFailed, _outcome } = this.cache;
    if (this.history.reason) return this.history.reason;
    if (_hasFailed) return "failed";
    if (isAsync(_outcome)) return "async";
    return isObject(_outcome) && wasTransferred(_outcome) ? "transferred" : undefined;
  }

  /** Why its last check could tell nothing, if that is so. */
  findReason(): Reason | undefined {
    return this.findObstacle() ?? (this.#hasThrownAgain ? "failed" : undefined);
  }

  isUnchanged(): boolean {
    return this.derived._age === this.#age && this.derived._staleSince === FRESH;
  }

  isCurrent(): boolean {
    return this.isUnchanged() && this.graph.isReached();
  }

  isAtRest(): boolean {
    return this.isUnchanged() && !isRunning(this.derived) && !this.root._queue._first;
  }

  sources(): Source[] {
    return [this.derived];
  }

  read(times: number): Aside | undefined {
    // A check pauses between its calls, and the app may have gone on meanwhile.
    if (this.findObstacle() || !this.isUnchanged()) return undefined;
    const { cache, history } = this;
    const call = (): Aside =>
      readAside(this.derived._scope, repeated(cache._compute, times), cache._outcome);
    const now = history.hasBeenCalled ? call() : watchClock(call, () => this.onUnsteady("clock"));
    now.sawStandIn = !history.hasBeenCalled;
    history.hasBeenCalled = true;
    if (now.hasEffects) history.reason = "effects";
    else if (now.folds) history.reason = "folds";
    else if (now.refilled && this.graph.isScratch(now.refilled)) history.reason = "scratch";
    this.#hasThrownAgain = now._failed;
    return history.reason ? undefined : now;
  }

  onUnsteady(reason: Reason): void {
    if (this.isUnchanged()) this.history.reason ??= reason;
  }
}
