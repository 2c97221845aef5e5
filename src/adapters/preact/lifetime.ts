// Ending a scope or a session with its component, and no sooner.
import type { Session } from "gargoyle-flags";
import { useLayoutEffect, useRef } from "preact/hooks";
import { attach, soon } from "../../internal/index.js";
import { useInstance, type Instance } from "./internals.js";

function onUnmount(instance: Instance, fn: () => void): void {
  const earlier = instance.componentWillUnmount?.bind(instance);
  instance.componentWillUnmount = () => {
    earlier?.();
    fn();
  };
}

/** Attaches `own` at the mount, and disposes it at the unmount. Suspense undoes effects before that. */
export function useLifetime(own: Session | undefined): void {
  const instance = useInstance();
  const held = useRef<Session | undefined>(undefined);
  useLayoutEffect(() => {
    if (!own && !held.current) return;
    if (!held.current && instance) onUnmount(instance, () => held.current?.dispose());
    if (held.current !== own) held.current?.dispose();
    held.current = own;
    if (own) attach(own);
    const state = instance?.__H;
    // Preact 10 also drops the state of what it suspends.
    return () =>
      soon(() => {
        if (instance?.__H !== state) own?.dispose();
      });
  }, [own]);
}
