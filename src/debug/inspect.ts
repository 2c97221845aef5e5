import type { Session } from "gargoyle-flags";
import { scopeOf, tap, type Watcher } from "../internal/index.js";
import { Flowchart } from "./mermaid.js";
import { labelOf } from "./naming.js";
import { flagsOf, hasWatcher, scopesUnder, watchersUnder } from "./wiring.js";

/** What `inspect` returns. */
export interface Inspection {
  /** A Mermaid flowchart of the flags, the live watchers and the triggers seen. */
  graph(this: void): string;
  /** The flags that fired while they had no watcher. */
  unwatched(this: void): string[];
  /** The watched flags that have never fired. */
  untriggered(this: void): string[];
  /** Stops noting triggers. */
  stop(this: void): void;
}

interface FlagNames<Key> {
  get(key: Key): Set<string> | undefined;
  set(key: Key, names: Set<string>): unknown;
}

function note<Key>(names: FlagNames<Key>, key: Key, flag: string): void {
  names.set(key, (names.get(key) ?? new Set<string>()).add(flag));
}

/**
 * Shows how a session is wired, including watchers that it already has.
 *
 * @example
 * console.log(inspect(session).graph());
 */
export function inspect(session: Session): Inspection {
  const scope = scopeOf(session);
  const unwatched = new Set<string>();
  const firedByWatcher = new WeakMap<Watcher, Set<string>>();
  // By label too, which outlives the watcher without holding on to it.
  const firedByCaller = new Map<string, Set<string>>();

  const stop = tap(scope, ({ kind, event, watcher, cause }) => {
    if (kind !== "trigger") return;
    if (!hasWatcher(cause._flag)) unwatched.add(event.flag);
    if (watcher) note(firedByWatcher, watcher, event.flag);
    note(firedByCaller, watcher ? labelOf(watcher) : event.scope || "root", event.flag);
  });

  function graph(): string {
    const chart = new Flowchart();
    const drawn = new Map<string, Set<string>>();
    for (const each of scopesUnder(scope._root)) {
      for (const flag of each._flags.values()) chart.node("flag", flag._name);
    }
    for (const watcher of watchersUnder(scope._root)) {
      if (!watcher._nextLink) continue;
      const id = chart.node("watcher", labelOf(watcher), watcher);
      for (const [flag, derived] of flagsOf(watcher)) {
        chart.edge(chart.node("flag", flag._name), derived ? "derives" : "watches", id);
      }
      for (const flag of firedByWatcher.get(watcher) ?? []) {
        chart.edge(id, "triggers", chart.node("flag", flag));
        note(drawn, labelOf(watcher), flag);
      }
    }
    for (const [label, flags] of firedByCaller) {
      for (const flag of flags) {
        if (drawn.get(label)?.has(flag)) continue;
        chart.edge(chart.node("caller", label), "triggers", chart.node("flag", flag));
      }
    }
    return chart.toString();
  }

  function untriggered(): string[] {
    const names = new Set<string>();
    for (const watcher of watchersUnder(scope._root)) {
      for (const [flag] of flagsOf(watcher)) if (!flag._count) names.add(flag._name);
    }
    return [...names];
  }

  return { graph, unwatched: () => [...unwatched], untriggered, stop };
}
