// What Preact offers only to add-ons, under short names that it keeps stable for them.
import type { Stop } from "gargoyle-flags";
import { options, type Component } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

export type Instance = Component & {
  /** The state of its hooks. */
  __H?: unknown;
  /** In Preact 10: whether it is marked as waiting to render. */
  __d?: boolean;
};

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

/**
 * A layout effect in which to subscribe. If a first render suspends, Preact drops its state, and yet
 * runs its effects later, and never their clean-ups.
 */
export function useSubscription(effect: () => Stop | void, dependencies?: unknown[]): void {
  const instance = useInstance();
  const state = instance?.__H;
  useLayoutEffect(() => (instance?.__H === state ? effect() : undefined), dependencies);
}

/**
 * After an uncaught render error, Preact 10 empties its queue and leaves the components in it marked
 * as waiting. It would never queue them again. To queue one twice is harmless.
 */
export function forceRender(instance: Instance): void {
  if (instance.__d) instance.__d = false;
  instance.forceUpdate();
}
