// Finds triggers that went to the default session, while the watchers are in another.
import type { Stop } from "gargoyle-flags";
import { context, tap, type Flag, type Scope } from "../../internal/index.js";
import { hasWatcher, scopesUnder } from "../wiring.js";
import type { Problems } from "./problems.js";

/** The default session may be made or replaced at any time, so call `look` now and then. */
export function findWrongSession(
  root: Scope,
  problems: Problems,
): { look(this: void): void; stop: Stop } {
  let followed: Scope | undefined;
  let stopTapping: Stop | undefined;

  function checkFlag(fired: Flag): void {
    const flag = fired._name;
    if (followed!._flags.get(flag) !== fired || hasWatcher(fired)) return;
    const namesakes = [...scopesUnder(root)].map((scope) => scope._flags.get(flag));
    if (!namesakes.some((each) => each && hasWatcher(each))) return;
    const message = `"${flag}" fired on the default session, but its watchers are in another. Use the trigger of that session, or of its store`;
    problems.raise({ code: "WRONG_SESSION", message, flag });
  }

  function follow(): boolean {
    const current = context._defaultSession === root ? undefined : context._defaultSession;
    if (current === followed) return false;
    stopTapping?.();
    followed = current;
    stopTapping =
      current && tap(current, ({ kind, cause }) => kind === "trigger" && checkFlag(cause._flag));
    return true;
  }

  // Only a default that is made later has all its counts since we started.
  const isLate = !context._defaultSession;
  follow();
  return {
    look() {
      if (!follow() || !isLate) return;
      for (const flag of followed?._flags.values() ?? []) if (flag._count) checkFlag(flag);
    },
    stop() {
      stopTapping?.();
      followed = undefined;
      stopTapping = undefined;
    },
  };
}
