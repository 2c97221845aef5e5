// Which flags the sessions have, and who has fired each.
import { fullLabelsOf, nameOfDerived } from "../debug/naming.js";
import { WeakList } from "../debug/weak-list.js";
import {
  flagsBehind,
  scopesUnder,
  sourcesAhead,
  sourcesBehind,
  sourcesOf,
} from "../debug/wiring.js";
import { watchersOf, watchersUnder } from "../debug/wiring.js";
import { context, isDerived, oneLine } from "../internal/index.js";
import type { Derived, Flag, Scope, Source, Tapped, Watcher } from "../internal/index.js";
import { addTo, type Tally } from "./tally.js";

/** A flag, or the heading of those that follow. */
export type Entry = Flag | string;

const MAX_CALLERS = 20;
const MAX_RECENT = 100;
const MAX_VALUES_NAMED = 6;

/** Of the views that share a watcher, any may have made the call. */
function labelOfCaller(watcher: Watcher): string {
  return [...new Set(fullLabelsOf(watcher))].join(" or ");
}

function isObjectFlag(flag: Flag): boolean {
  return flag._scope.path === "" && flag._scope._flags.get(flag._name) !== flag;
}

/** Whether it is a scope's own flag, and an ancestor has one of the same name that it cannot reach. */
export function hidesAncestorsFlag({ _scope: scope, _name: fullName }: Flag): boolean {
  const name = fullName.slice(`${scope.path}-`.length);
  for (let ancestor = scope._parent; ancestor; ancestor = ancestor._parent) {
    if (ancestor._flags.has(name)) return true;
  }
  return false;
}

/** The derived values by which a flag wakes `watcher`. `ahead` is all that the flag makes stale. */
function namePath(watcher: Watcher, ahead: Set<Source>): string {
  const between = new Set<Derived>();
  const addSourcesOf = (sources: Iterable<Source>): void => {
    for (const source of sources) if (isDerived(source) && ahead.has(source)) between.add(source);
  };
  addSourcesOf(sourcesOf(watcher));
  const names: string[] = [];
  for (const source of between) {
    if (names.length === MAX_VALUES_NAMED) return ` via …, ${names.join(", ")}`;
    names.unshift(nameOfDerived(source));
    addSourcesOf(sourcesOf(source));
  }
  return names.length > 0 ? ` via ${names.join(", ")}` : "";
}

/** The flags behind each watcher and derived value whose name `isMatch`. */
function findFlagsByReader(watchers: Watcher[], isMatch: (name: string) => boolean): Set<Flag> {
  const named = watchers.filter((watcher) => fullLabelsOf(watcher).some(isMatch));
  const values = [...sourcesBehind(watchers.flatMap(sourcesOf))].filter(
    (source) => isDerived(source) && isMatch(nameOfDerived(source)),
  );
  return new Set(flagsBehind([...named.flatMap(sourcesOf), ...values]));
}

export class Catalogue {
  #roots: () => Scope[];
  #callers = new WeakMap<Flag, Tally>();
  /** A session cannot list its object flags, so we know only those that are watched or just fired. */
  #recent = new WeakList<Flag>();
  /** Whether the trigger under way is that of a Fire button. */
  isFiring = false;

  constructor(roots: () => Scope[]) {
    this.#roots = roots;
  }

  note({ kind, event, watcher, cause }: Tapped, caller: string | undefined): void {
    if (kind !== "trigger") return;
    const flag = cause._flag;
    if (isObjectFlag(flag)) this.#noteRecent(flag);
    const callers = this.#callers.get(flag) ?? new Map<string, number>();
    const label = watcher ? labelOfCaller(watcher) : (caller ?? `code in ${event.scope || "root"}`);
    if (callers.size < MAX_CALLERS || callers.has(label)) addTo(callers, label);
    this.#callers.set(flag, callers);
  }

  /** The flags that have `query` in their name, or in that of a reader, by session and scope. */
  list(query: string): Entry[] {
    const roots = this.#roots();
    return roots.flatMap((root, at) => {
      const numbered = root === context._defaultSession ? "Default session" : `Session ${at}`;
      return this.#listSession(root, roots.length > 1 ? numbered : "Session", query);
    });
  }

  callersOf(flag: Flag): Tally {
    return this.#callers.get(flag) ?? new Map<string, number>();
  }

  watchersOf(flag: Flag): Tally {
    const tally: Tally = new Map();
    const ahead = new Set(sourcesAhead([flag]));
    for (const watcher of new Map(watchersOf(flag)).keys()) {
      const suffix = namePath(watcher, ahead);
      for (const label of fullLabelsOf(watcher)) addTo(tally, label + suffix);
    }
    return tally;
  }

  fire(flag: Flag): void {
    // We do not have the object of an object flag, so for a moment the record is its own key.
    const keys = flag._scope._objectFlags;
    keys.set(flag, flag);
    this.isFiring = true;
    try {
      flag._scope.trigger(flag);
    } finally {
      this.isFiring = false;
      keys.delete(flag);
    }
  }

  #noteRecent(flag: Flag): void {
    this.#recent.add(flag);
    if (this.#recent.size <= MAX_RECENT) return;
    const [oldest] = this.#recent;
    if (oldest) this.#recent.delete(oldest);
  }

  #listSession(root: Scope, title: string, query: string): Entry[] {
    const groups = new Map<string, Set<Flag>>();
    const watchers = [...watchersUnder(root)];
    const isMatch = (name: string): boolean => name.toLowerCase().includes(query);
    const byReader = findFlagsByReader(query ? watchers : [], isMatch);
    function add(heading: string, flag: Flag): void {
      if (!isMatch(flag._name) && !byReader.has(flag)) return;
      const group = groups.get(heading) ?? new Set();
      group.add(flag);
      groups.set(heading, group);
    }
    for (const scope of scopesUnder(root)) {
      const heading = scope.path ? `Scope ${oneLine(scope.path)}` : title;
      for (const flag of scope._flags.values()) add(heading, flag);
    }
    const sources = watchers.flatMap(sourcesOf);
    for (const flag of flagsBehind([...sources, ...this.#recent])) {
      if (flag._scope === root && isObjectFlag(flag)) add("Objects", flag);
    }
    return [...groups].flatMap(([heading, flags]) => [heading, ...flags]);
  }
}
