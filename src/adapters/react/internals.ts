// Two things that only React's development build knows, and tells by no public name. Without them,
// a problem names no component, and a test must await what follows its trigger.
import * as react from "react";
import { soon } from "../../internal/index.js";

type ActQueue = (() => null)[] | null | undefined;
type Fiber = { type: unknown } | null | undefined;

interface Internals {
  // React 19
  actQueue?: ActQueue;
  A?: { getOwner?(): Fiber } | null;
  // React 18
  ReactCurrentActQueue?: { current: ActQueue };
  ReactCurrentOwner?: { current: Fiber };
}

function findInternals(): Internals | undefined {
  // Through a call, as a bundler refuses a name that this version of React lacks.
  const exports = Object(react) as Record<string, Internals | undefined>;
  return (
    exports.__CLIENT_INTERNALS_DO_NOT_USE_OR_WARN_USERS_THEY_CANNOT_UPGRADE ??
    exports.__SECRET_INTERNALS_DO_NOT_USE_OR_YOU_WILL_BE_FIRED
  );
}

const internals = /* @__PURE__ */ findInternals();

/** Calls `task` in a microtask, and before that at the end of a test's `act`, which awaits none. */
export function afterTick(task: () => void): void {
  soon(task);
  const actQueue = internals?.actQueue ?? internals?.ReactCurrentActQueue?.current;
  actQueue?.push(() => {
    task();
    return null;
  });
}

export function findRenderingComponent(): unknown {
  return (internals?.A?.getOwner?.() ?? internals?.ReactCurrentOwner?.current)?.type;
}
