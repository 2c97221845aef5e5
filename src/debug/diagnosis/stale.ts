// The problem of a view or a derived value whose data has changed.
import type { Change } from "../../data/changes.js";
import type { Flag } from "../../internal/index.js";
import { describe, pathOf } from "../describe.js";
import type { Problem } from "./problems.js";

const MAX_FLAGS_NAMED = 5;

/** `subject` begins the message, and `postscript` ends it. */
export function missedTrigger(
  { subject, postscript = "" }: { subject: string; postscript?: string },
  watcher: string,
  flags: Flag[],
  change: Change,
): Problem {
  const names = [...new Set(flags.map((flag) => flag._name))].slice(0, MAX_FLAGS_NAMED);
  const before = describe(change.before);
  const after = describe(change.after);
  // Not the path, which may begin with the flag's name as if that were a variable.
  const what = change.steps ? `its value at ${change.steps}` : "its value";
  const remedy =
    names.length > 0
      ? `"${names.join('" or "')}" did not fire. Trigger it after the change.`
      : "it watches no flag. Call watch in it.";
  return {
    code: "MISSED_TRIGGER",
    message: `${subject} is stale: ${what} changed from ${before} to ${after}, but ${remedy}${postscript}`,
    flag: names.join(),
    watcher,
    path: pathOf(change, names[0] ?? "value"),
    before,
    after,
  };
}
