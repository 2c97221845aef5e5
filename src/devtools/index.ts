import type { Session, Stop } from "gargoyle-flags";
import { check, checkObject, scopeOf, stopWith, tap, unref } from "../internal/index.js";
import { diagnose } from "../debug/diagnose.js";
import { createFlagsTab } from "./flags-tab.js";
import { createPanel } from "./panel.js";
import { createProblemsTab } from "./problems-tab.js";
import { createTimelineTab } from "./timeline-tab.js";

/** Options of `mountDevtools`. */
export interface DevtoolsOptions {
  /** The element that gets the panel. Defaults to the page's body. */
  target?: Element | undefined;
  /** Start with the panel open, and not as a corner button. */
  open?: boolean | undefined;
}

/** Events are only noted as they come, and drawn this many milliseconds apart. */
const REFRESH = 150;

/**
 * Shows a session's flags, timeline and problems in the page, and starts `diagnose`. Call it before
 * the app mounts. Returns `stop`. On a server, it does nothing.
 *
 * @example
 * mountDevtools(getSession());
 */
export function mountDevtools(session: Session, options: DevtoolsOptions = {}): Stop {
  if (typeof document === "undefined") return () => {};
  const scope = scopeOf(session);
  checkObject(options, "options");
  const { target = document.body ?? document.documentElement, open = false } = options;
  check(typeof (target as Partial<Element> | null)?.append === "function", "target", "an element");
  check(typeof open === "boolean", "open", "true or false");

  const { problems, stop: stopDiagnosis } = diagnose(session);
  const flags = createFlagsTab(scope._root);
  const timeline = createTimelineTab();
  const panel = createPanel(
    [flags, timeline, createProblemsTab(problems)],
    () => problems.length,
    open,
  );
  const stopTapping = tap(scope, (tapped) => {
    flags.note(tapped);
    timeline.note(tapped);
  });
  target.append(panel.host);
  panel.refresh();
  const timer = unref(setInterval(panel.refresh, REFRESH));

  return stopWith(scope, () => {
    clearInterval(timer);
    stopTapping();
    stopDiagnosis();
    panel.host.remove();
  });
}
