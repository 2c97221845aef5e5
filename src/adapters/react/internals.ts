// Two things that only React's development build knows, and tells by no public name. Without them,
// a problem names no component, and a test must await what follows its trigger.
import * as react from "react";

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

/** The tasks that a test's `act` runs at its end, while one is open. */
export function findActQueue(): ActQueue {
  const internals = findInternals();
  return internals?.actQueue ?? internals?.ReactCurrentActQueue?.current;
}

export function findRenderingComponent(): unknown {
  const internals = findInternals();
  return (internals?.A?.getOwner?.() ?? internals?.ReactCurrentOwner?.current)?.type;
}
