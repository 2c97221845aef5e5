import type { Session } from "gargoyle-flags";
import {
  checkFunction,
  checkObject,
  isRunning,
  isStopped,
  report,
  scopeOf,
  stopWith,
  tap,
  unref,
  type Scope,
} from "../internal/index.js";
import { finish } from "../data/baseline.js";
import { findAsyncLoops } from "./diagnosis/async-loops.js";
import { Problems, type Problem } from "./diagnosis/problems.js";
import { onEachShow, StaleViews } from "./diagnosis/stale-views.js";
import { findWrongSession } from "./diagnosis/wrong-session.js";
import { checkEvery } from "./every.js";
import { labelOf, watchersUnder } from "./wiring.js";

/** Options of `diagnose`. */
export interface DiagnoseOptions {
  /** How many milliseconds apart to check. Defaults to 1,000. */
  every?: number | undefined;
  /** Gets each problem once. By default, `console.warn` prints its code and message. */
  write?: ((problem: Problem) => void) | undefined;
}

/** What `diagnose` returns. */
export interface Diagnosis {
  /** The problems found, oldest first. That of a stale view goes once the view is fresh. */
  readonly problems: Problem[];
  /** Checks now, and throws if there are problems. */
  check(this: void): void;
  /** Stops checking, and keeps the problems. `check` then does nothing. */
  stop(this: void): void;
}

/** How many milliseconds the timer's check may hold up the page at a time. */
const SLICE = 8;

function warn({ code, message }: Problem): void {
  console.warn(`gargoyle-flags ${code}: ${message}`);
}

function findIdleObservers(root: Scope, problems: Problems): void {
  for (const watcher of watchersUnder(root)) {
    const isLiveObserver = watcher._owned !== undefined && !isStopped(watcher);
    if (isLiveObserver && !watcher._nextLink && !isRunning(watcher)) {
      const message = `The observer ${labelOf(watcher)} watched nothing, so it will never run again. Call watch before any await, or stop it.`;
      problems.raise({ code: "NO_DEPENDENCIES", message, watcher: watcher._name });
    }
  }
}

/**
 * Finds stale views, and the mistakes that lead to them. Start it once, before the app mounts. For
 * development and tests.
 *
 * @example
 * diagnose(getSession());
 */
export function diagnose(session: Session, options: DiagnoseOptions = {}): Diagnosis {
  const scope = scopeOf(session);
  checkObject(options, "options");
  const { every = 1000, write = warn } = options;
  checkEvery(every);
  checkFunction(write, "write");

  const root = scope._root;
  /** A failure of ours, or of `write`, must not reach the app's render or trigger. */
  function safely(work: () => unknown): void {
    try {
      work();
    } catch (error) {
      report(root, error);
    }
  }
  const problems = new Problems((problem) => safely(() => write(problem)));
  const views = new StaleViews(root, problems);
  const wrongSession = findWrongSession(root, problems);
  let hasEnded = false;
  let nextSlice: ReturnType<typeof setTimeout> | undefined;

  function* checkAll(isUrgent: boolean): Generator<void> {
    wrongSession.look();
    findIdleObservers(root, problems);
    yield* views.check(isUrgent);
  }

  function work(checking: Generator<void>): void {
    nextSlice = undefined;
    const deadline = performance.now() + SLICE;
    while (!checking.next().done && !hasEnded) {
      if (performance.now() < deadline) continue;
      nextSlice = unref(setTimeout(() => safely(() => work(checking))));
      return;
    }
  }

  const timer = unref(setInterval(() => nextSlice ?? safely(() => work(checkAll(false))), every));
  const stops = [
    findAsyncLoops(root, problems),
    tap(root, ({ kind }) => kind === "trigger" && views.endBatch()),
    onEachShow((view) => {
      wrongSession.look();
      safely(() => views.onShow(view));
    }),
    wrongSession.stop,
  ];

  return {
    problems: problems.list,
    check() {
      if (hasEnded) return;
      finish(checkAll(true));
      const [first] = problems.list;
      const message = problems.list.map((problem) => problem.message).join("\n");
      if (first)
        throw Object.assign(new Error(message), first, { message, problems: [...problems.list] });
    },
    stop: stopWith(scope, () => {
      hasEnded = true;
      clearInterval(timer);
      clearTimeout(nextSlice);
      for (const stop of stops) stop();
      views.stop();
    }),
  };
}
