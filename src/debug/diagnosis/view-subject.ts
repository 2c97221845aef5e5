// One mounted view, as a staleness check sees it.
import { isUnfreezable, wasWrittenTo, type Change } from "../../data/changes.js";
import { contentsOfSnapshot } from "../../data/contents.js";
import { DATE, isInstance, kindOf } from "../../data/kinds.js";
import { isObject, isStale, isThenable } from "../../internal/index.js";
import type { Flag, Query, Reading, Scope, Source, View } from "../../internal/index.js";
import { codeOfRead, componentOf, labelOfView } from "../naming.js";
import { flagsBehind } from "../wiring.js";
import { readAside, repeated, type Aside } from "./aside.js";
import type { Subject } from "./staleness-check.js";
import type { Finding, Problem, Problems } from "./problems.js";
import { missedTrigger } from "./missed-trigger.js";

/** Returns the items of `value` if it is a watch view's own copy of a `Map` or a `Set`. */
function itemsOfShallowCopy(value: unknown): ArrayLike<unknown> | undefined {
  if (!isObject(value) || !isUnfreezable(value) || contentsOfSnapshot(value)) return undefined;
  const kind = kindOf(value);
  return kind === DATE || isInstance(value, kind) ? undefined : kind.itemsOf?.(value);
}

export class ViewSubject implements Subject {
  readonly kind = "view";
  readonly root: Scope;
  declare baseline?: { value: unknown };
  /** What the `read` of a listed view watched, which the view itself does not follow. */
  readSources: Source[] = [];
  isOver = false;
  #mayBeRead = true;
  /** The context's version at its baseline. */
  #since: number;
  #copiedItems: ArrayLike<unknown> | undefined;

  constructor(
    readonly view: View,
    public reading: Reading,
    public query: Query,
    readonly problems: Problems,
    readonly flagsOfSource: (source: Source) => Flag[],
  ) {
    this.root = query.session._root;
    this.#since = reading._takenAt ?? 0;
    this.#copiedItems = itemsOfShallowCopy(reading._value);
  }

  /** As it is in events. */
  get watcher(): string {
    return this.query.owner.ns(this.view._name);
  }

  isCurrent(): boolean {
    return !this.isOver && this.view._stop !== undefined;
  }

  isAtRest(): boolean {
    return !isStale(this.reading) && !this.root._queue._first;
  }

  sources(): Source[] {
    return this.reading._sources;
  }

  /** An object that is a flag of its own, and has fired, has told its own views. */
  hasFiredOwnFlag = (object: object): boolean => {
    const flag = this.root._objectFlags.get(object);
    return flag !== undefined && flag._count > 0 && flag._notifiedAt >= this.#since;
  };

  read(times: number): Aside | undefined {
    const { session, read, isListed } = this.query;
    if (!read || !this.#mayBeRead || this.reading._failed) return undefined;
    if (isThenable(this.reading._value) && !this.reading._sources.length && !isListed) {
      this.problems.raise(this.#noDependencies());
    }
    // To call it again would start its work again.
    if (isThenable(this.reading._value)) return undefined;
    const now = readAside(session, repeated(read, times), this.reading._value);
    this.#mayBeRead = !now.hasEffects && !now.folds;
    if (isListed && !now._failed) this.#checkList(now._sources);
    return now.folds ? undefined : now;
  }

  findWrite(): Change | undefined {
    const copy = this.reading._value as object;
    if (!this.#copiedItems || !wasWrittenTo(copy, this.#copiedItems)) return undefined;
    return { steps: "", before: copy, after: this.baseline?.value, isWriteToCopy: true };
  }

  toProblem(change: Change): Finding {
    const sources = this.sources();
    const hasNoFlag = flagsBehind(sources).next().done;
    // A view of no row, as when none is selected, had no flag to watch.
    const forgotToWatch = !this.query.isListed && hasNoFlag && this.reading._value != null;
    if (forgotToWatch && !change.isWriteToCopy) return this.#noDependencies();
    const component = componentOf(this.view);
    const subject = `${component ? `In ${component}, the` : "The"} view ${this.watcher}`;
    const postscript = ` Its read is ${codeOfRead(this.view)}`;
    return missedTrigger({ subject, postscript }, this.watcher, sources, change);
  }

  #noDependencies(): Problem {
    const message = `The view ${labelOfView(this.view)} watched nothing, so no trigger refreshes it. Call watch in its read, before any await.`;
    return { code: "NO_DEPENDENCIES", message, watcher: this.watcher };
  }

  #checkList(readSources: Source[]): void {
    this.readSources = readSources;
    const listed = new Set(this.reading._sources);
    for (const unlisted of readSources.flatMap(this.flagsOfSource)) {
      if (listed.has(unlisted) || this.problems.ignores(unlisted)) continue;
      if (this.problems.isFull) return;
      const flag = unlisted._name;
      const message = `The view ${labelOfView(this.view)} reads what "${flag}" announces, but does not list that flag. List it, or leave the list out.`;
      this.problems.raise({ code: "UNLISTED_FLAG", message, flag, watcher: this.watcher });
    }
  }
}
