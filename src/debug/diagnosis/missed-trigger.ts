// Words the problem of a view, a derived value or a guard whose data has changed.
import type { Change } from "../../data/changes.js";
import { tagOf } from "../../data/kinds.js";
import type { Source } from "../../internal/index.js";
import { describe, pathOf } from "../describe.js";
import { flagsBehind } from "../wiring.js";
import type { Finding } from "./problems.js";

const MAX_FLAGS_NAMED = 5;

export interface Wording {
  /** Begins the message. */
  subject: string;
  /** Follows the remedy. */
  hint?: string;
  /** Ends the message. */
  postscript?: string;
}

function nameFlagsBehind(sources: Source[]): string[] {
  const names = new Set<string>();
  for (const flag of flagsBehind(sources)) {
    names.add(flag._name);
    if (names.size === MAX_FLAGS_NAMED) break;
  }
  return [...names];
}

function explainMissingTrigger(names: string[], change: Change): string {
  // Not the path, which may begin with the flag's name as if that were a variable.
  const what = change.steps ? `its value at ${change.steps}` : "its value";
  const remedy =
    names.length > 0
      ? `"${names.join('" or "')}" did not fire. Trigger it after the change.`
      : "it watches no flag. Call watch in it.";
  return `${what} changed from ${describe(change.before)} to ${describe(change.after)}, but ${remedy}`;
}

function explainWrite({ before, steps }: Change): string {
  const copy = `its copy of ${steps ? "the" : "a"} ${tagOf(before as object)}${steps && ` at ${steps}`}`;
  return `someone wrote to ${copy}, and the data did not get that. Change the data itself, and then trigger.`;
}

export function missedTrigger(
  { subject, hint = "", postscript = "" }: Wording,
  watcher: string,
  sources: Source[],
  change: Change,
): Finding {
  const names = nameFlagsBehind(sources);
  const explanation = change.isWriteToCopy
    ? `no longer matches its data: ${explainWrite(change)}`
    : `is stale: ${explainMissingTrigger(names, change)}${hint}`;
  return {
    code: "MISSED_TRIGGER",
    message: `${subject} ${explanation}${postscript}`,
    subject: subject + postscript,
    flag: names.join(),
    watcher,
    path: pathOf(change, names[0] ?? "value"),
    before: describe(change.before),
    after: describe(change.after),
  };
}
