// Ending a scope or a session with its component, and no sooner.
import type { Session } from "gargoyle-flags";
import { options, type Component } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { attach, soon } from "../../internal/index.js";

/** With its hooks, under the name that Preact keeps stable for its add-ons. */
type Instance = Component & { __H?: unknown };

/** Returns the component that is rendering, which Preact tells only an option that sees each hook. */
export function useInstance(): Instance | undefined {
  const hooked = options as {
    __h?: ((instance: Instance, ...rest: unknown[]) => void) | undefined;
  };
  const outer = hooked.__h;
  let found: Instance | undefined;
  hooked.__h = (instance, ...rest) => {
    found = instance;
    outer?.(instance, ...rest);
  };
  useRef(undefined);
  hooked.__h = outer;
  return found;
}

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
