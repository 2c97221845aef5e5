// Ending a scope or a session with its component, and no sooner.
import type { Session, Stop } from "gargoyle-flags";
import * as react from "react";
import { attach, soon } from "../../internal/index.js";
import { useLasting } from "../hooks/framework.js";

/**
 * A React with no `Activity` skips the clean-up of an insertion effect in a suspended component. Its
 * version does not tell: that of Next.js 15.5 calls itself 19.2.
 */
function maySkipInsertionCleanUp(): boolean {
  // Through a call, as a bundler refuses a name that this version of React lacks.
  const exports = Object(react) as Record<string, unknown>;
  return !exports.Activity && !exports.unstable_Activity;
}

/** Attaches `own` at the mount, and disposes it when the component has gone for good. */
export function useLifetime(own: Session | undefined): void {
  const state = useLasting(react.useState, () => ({ isMounted: false }), [own]);
  function endIfUnmounted(): void {
    if (!state.isMounted) own?.dispose();
  }
  function mount(): Stop {
    state.isMounted = true;
    if (own) attach(own);
    // Not at once: a hot reload mounts it again, and React allows no update from this effect.
    return () => {
      state.isMounted = false;
      soon(endIfUnmounted);
    };
  }
  // The one kind of effect that neither StrictMode nor a hidden Activity undoes.
  react.useInsertionEffect(mount, [state]);
  react.useEffect(() => {
    const unmount = maySkipInsertionCleanUp() ? mount() : undefined;
    return () => {
      endIfUnmounted();
      unmount?.();
    };
  }, [state]);
}
