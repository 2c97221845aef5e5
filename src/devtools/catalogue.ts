// Which flags a session has, and who has fired each.
import { oneLine, type Flag, type Scope, type Tapped } from "../internal/index.js";
import {
  flagsBehind,
  labelOf,
  scopesUnder,
  sourcesOf,
  watchersOf,
  watchersUnder,
} from "../debug/wiring.js";
import type { Tally } from "./diagram.js";

/** A flag, or the heading of those that follow. */
export type Entry = Flag | string;

const MAX_CALLERS = 20;
const MAX_RECENT = 100;

function count(tally: Tally, label: string): void {
  const key = oneLine(label);
  tally.set(key, (tally.get(key) ?? 0) + 1);
}

const isObjectFlag = (flag: Flag): boolean =>
  !flag._scope.path && flag._scope._flags.get(flag._name) !== flag;

export class Catalogue {
  #root: Scope;
  #callers = new WeakMap<Flag, Tally>();
  /** A session cannot list its object flags, so we know only those that are watched or just fired. */
  #recent = new Set<Flag>();
  #isFiring = false;

  constructor(root: Scope) {
    this.#root = root;
  }

  note({ kind, event, watcher, cause }: Tapped): void {
    if (kind !== "trigger") return;
    const flag = cause._flag;
    if (isObjectFlag(flag) && this.#recent.add(flag).size > MAX_RECENT)
      this.#recent.delete(this.#recent.values().next().value!);
    if (this.#isFiring && !cause._parent) return;
    const callers = this.#callers.get(flag) ?? new Map<string, number>();
    const label = watcher ? labelOf(watcher) : `code in ${event.scope || "root"}`;
    if (callers.size < MAX_CALLERS || callers.has(label)) count(callers, label);
    this.#callers.set(flag, callers);
  }

  /** The flags whose name has `query` in it, by scope. */
  list(query: string): Entry[] {
    const groups = new Map<string, Set<Flag>>();
    const add = (heading: string, flag: Flag): void => {
      if (flag._name.toLowerCase().includes(query))
        groups.set(heading, (groups.get(heading) ?? new Set<Flag>()).add(flag));
    };
    for (const scope of scopesUnder(this.#root)) {
      for (const flag of scope._flags.values())
        add(scope.path ? `Scope ${oneLine(scope.path)}` : "Session", flag);
    }
    const sources = [...watchersUnder(this.#root)].flatMap((watcher) => [...sourcesOf(watcher)]);
    for (const flag of flagsBehind([...sources, ...this.#recent])) {
      if (flag._scope === this.#root && isObjectFlag(flag)) add("Objects", flag);
    }
    return [...groups].flatMap(([heading, flags]) => [heading, ...flags]);
  }

  callersOf(flag: Flag): Tally {
    return this.#callers.get(flag) ?? new Map<string, number>();
  }

  watchersOf(flag: Flag): Tally {
    const tally: Tally = new Map();
    for (const [watcher, derived] of new Map(watchersOf(flag)))
      count(tally, labelOf(watcher) + (derived ? " (derived)" : ""));
    return tally;
  }

  fire(flag: Flag): void {
    // We do not have the object of an object flag, so for a moment the record is its own key.
    const keys = this.#root._objectFlags.set(flag, flag);
    this.#isFiring = true;
    try {
      flag._scope.trigger(flag);
    } finally {
      this.#isFiring = false;
      keys.delete(flag);
    }
  }
}
