// Finds work that went to one session, while the views and watchers are in another.
import { context, mountedViews, tap, type Flag, type Scope } from "../../internal/index.js";
import { labelOfView } from "../naming.js";
import { hasWatcher, scopesUnder } from "../wiring.js";
import type { Problem, Problems } from "./problems.js";
import { Followed } from "./sessions.js";
import type { ViewSubject } from "./view-subject.js";

export class WrongSession {
  #problems: Problems;
  #roots: () => Scope[];
  /** Only a default that is made later has all its counts since we started. */
  #isDefaultLate = !context._defaultSession;
  #defaults = new Followed((root) => {
    const fired = this.#isDefaultLate ? [...root._flags.values()] : [];
    for (const flag of fired) if (flag._count > 0) this.#checkFlag(flag);
    const stop = tap(root, ({ kind, cause }) => {
      if (kind === "trigger") this.#checkFlag(cause._flag);
    });
    return [stop];
  });

  constructor(problems: Problems, roots: () => Scope[]) {
    this.#problems = problems;
    this.#roots = roots;
  }

  /** The default session may be made or replaced at any time, so call this now and then. */
  followDefaultSession(): void {
    if (context._defaultSession) this.#defaults.add(context._defaultSession);
  }

  stop(): void {
    this.#defaults.stop();
  }

  /** `viewed` are the roots that have a mounted view. */
  checkStores(viewed: Set<Scope>): void {
    this.#defaults.sweep();
    const fallback = context._defaultSession;
    if (!fallback || fallback.disposed || viewed.has(fallback)) return;
    if (mountedViews().some((view) => view._scope?._root === fallback)) return;
    for (const id of fallback._stores?.keys() ?? []) {
      if (![...viewed].some((root) => root._stores?.has(id))) continue;
      const message = `The store "${id}" was made on the default session, but the views use that of a provided one. Take it with useStore, or in another store's setup, and do not call it with no session.`;
      this.#problems.raise({ code: "WRONG_SESSION", message });
    }
  }

  #checkFlag(fired: Flag): void {
    const flag = fired._name;
    const fallback = context._defaultSession;
    if (fallback?._flags.get(flag) !== fired || hasWatcher(fired)) return;
    const others = this.#roots().filter((root) => root !== fallback);
    const namesakes = others.flatMap((root) =>
      [...scopesUnder(root)].flatMap((scope) => scope._flags.get(flag) ?? []),
    );
    if (!namesakes.some(hasWatcher)) return;
    const message = `"${flag}" fired on the default session, but its watchers are in another. Use the trigger of that session, or of its store.`;
    this.#problems.raise({ code: "WRONG_SESSION", message, flag });
  }
}

export function disposedSession({ view, watcher }: ViewSubject): Problem {
  const message = `The view ${labelOfView(view)} is mounted, but its session has been disposed, so no trigger refreshes it. Dispose a session only after its views have gone, as a provider does with its own.`;
  return { code: "WRONG_SESSION", message, watcher };
}
