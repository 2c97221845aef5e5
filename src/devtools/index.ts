import type { Session, Stop } from "gargoyle-flags";
import { splitArguments, startDiagnosis, type DiagnoseOptions } from "../debug/diagnose.js";
import {
  check,
  context,
  startInterval,
  listenToEntries,
  stopWith,
  type Scope,
  type Tapped,
} from "../internal/index.js";
import { Callers } from "./callers.js";
import { createFlagsTab } from "./flags-tab.js";
import { keepUsable } from "./guest.js";
import { createPanel } from "./panel.js";
import { coversNothing, createProblemsTab } from "./problems-tab.js";
import { Recorder } from "./recorder.js";
import { createTimelineTab } from "./timeline-tab.js";

/** Options of `mountDevtools`. */
export interface DevtoolsOptions extends Pick<DiagnoseOptions, "ignore"> {
  /** The element that gets the panel. Defaults to the page's body. */
  target?: Element | undefined;
  /** Start with the panel open, and not as a corner button. */
  open?: boolean | undefined;
}

/** Events are only noted as they come, and drawn this many milliseconds apart. */
const REFRESH = 150;

function canConstructSheets(): boolean {
  return typeof CSSStyleSheet !== "undefined" && "replaceSync" in CSSStyleSheet.prototype;
}

function mount(scope: Scope | undefined, options: DevtoolsOptions): Stop {
  const { target, open = false, ignore } = options;
  check(target === undefined || typeof target?.append === "function", "target", "an element");
  check(typeof open === "boolean", "open", "true or false");

  const callers = new Callers();
  function findCaller({ kind, event, watcher, cause }: Tapped): string | undefined {
    if (kind !== "trigger" || watcher || cause._parent) return undefined;
    return flags.isFiring() ? "the Fire button" : callers.find(event.flag);
  }
  function note(tapped: Tapped): void {
    const caller = findCaller(tapped);
    flags.note(tapped, caller);
    recorder.note(tapped, caller);
  }
  const timeline = createTimelineTab(() => recorder.clear());
  const recorder = new Recorder((root) => checker.covers(root), timeline.add);
  const flags = createFlagsTab(
    () => checker.roots(),
    (flag) => recorder.costOf(flag),
  );
  const { diagnosis, checker } = startDiagnosis(scope, { ignore }, note);
  const stopTiming = listenToEntries(recorder.onEnter);
  const problems = createProblemsTab(checker);
  const panel = createPanel(
    [flags, timeline, problems],
    () => diagnosis.problems.length,
    () => coversNothing(checker),
    open,
  );

  function refresh(): void {
    checker.followDefaultSession();
    callers.endBurst();
    keepUsable(panel.host, target ?? document.body ?? document.documentElement);
    panel.refresh();
  }
  refresh();
  const stopRefreshing = startInterval(REFRESH, refresh);

  return () => {
    stopRefreshing();
    stopTiming();
    diagnosis.stop();
    panel.stop();
  };
}

/**
 * Shows the page's flags, timeline and problems in a panel, and starts `diagnose`. It may be called
 * at any time, and a second call replaces the first. Returns `stop`. On a server, and where there
 * are no constructed style sheets, as in Jest's jsdom, it does nothing.
 *
 * @example
 * import("gargoyle-flags/devtools").then(({ mountDevtools }) => mountDevtools());
 */
export function mountDevtools(options?: DevtoolsOptions): Stop;
/** The same for one session, until it ends. */
export function mountDevtools(session: Session, options?: DevtoolsOptions): Stop;
export function mountDevtools(...args: unknown[]): Stop {
  if (typeof document === "undefined" || !canConstructSheets()) return () => {};
  const { scope, options } = splitArguments<DevtoolsOptions>(args, ["target", "open", "ignore"]);
  const stop = mount(scope, options);
  if (scope) return stopWith(scope, stop);
  context._stopPanel?.();
  context._stopPanel = stop;
  return stop;
}
