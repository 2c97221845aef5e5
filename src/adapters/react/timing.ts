// When a React view that compares must do so. React cannot take back a render that was asked for, so
// the view looks at the trigger, in time for `flushSync` and controlled inputs, and again later.
import { contentsOfSnapshot } from "../../data/contents.js";
import { soon, type Reading } from "../../internal/index.js";
import { compareLater, hasChangedAlready } from "../shared/comparing.js";
import { findActQueue } from "./internals.js";
import { runWaiting, type WaitingView } from "../shared/waiting.js";

interface TimedView extends WaitingView {
  /** How often it has looked at a trigger in this tick, since the commit of that number. */
  _looks?: number;
  _looksSince?: number;
  /** The reading that it has asked React to replace. */
  _replaced?: Reading | undefined;
}

const MAX_LOOKS = 3;

let commits = 0;

/** Each `flushSync` of a tick then starts a new count of looks. */
export function countCommit(): void {
  commits++;
}

/** Calls `task` in a microtask, and before that at the end of a test's `act`, which awaits none. */
export function afterTick(task: () => void): void {
  soon(task);
  findActQueue()?.push(() => {
    task();
    return null;
  });
}

function holdsText(snapshot: unknown, text: string): boolean {
  const parts = new Set([snapshot]);
  for (const part of parts) {
    const contents = contentsOfSnapshot(part);
    if (!contents) continue;
    if (Array.isArray(contents.items)) for (const item of contents.items) parts.add(item);
    for (const value of contents.values) parts.add(value);
  }
  return parts.has(text) || (text !== "" && parts.has(Number(text)));
}

/**
 * Whether the view may control the field that the user is typing in. At the end of that event, React
 * puts the old text back unless the view has rendered. It keeps that text as the default value.
 */
function mayControlInput(shown: Reading): boolean {
  // Asked first, as it is many times faster than asking the browser for its event.
  if (typeof shown._value === "boolean") return false;
  const event = (globalThis as { event?: Event }).event;
  if (event?.type !== "input") return false;
  const oldText = (event.target as Partial<HTMLInputElement> | null)?.defaultValue;
  return oldText !== undefined && holdsText(shown._value, oldText);
}

const runWaitingAfterTick = (): void => afterTick(runWaiting);

function mustRenderNow(view: TimedView, shown: Reading): boolean {
  if (view._replaced === shown) return true;
  const isSameBatch = view._task !== undefined && view._looksSince === commits;
  view._looks = isSameBatch ? (view._looks ?? 0) + 1 : 1;
  view._looksSince = commits;
  if (view._looks > MAX_LOOKS) return false;
  return hasChangedAlready(view, shown) || mayControlInput(shown);
}

export function renderIfChanged(view: TimedView): void {
  const shown = view._shown;
  if (shown === undefined) return;
  if (mustRenderNow(view, shown)) {
    view._replaced = shown;
    view._task = undefined;
    view._render();
  } else {
    compareLater(view, runWaitingAfterTick);
  }
}
