import type { Session } from "gargoyle-flags";
import * as react from "react";
import type { ReactElement, ReactNode } from "react";
import { useLasting } from "../hooks/framework.js";
import { createProvision, noteOwnSessionShown, type Provision } from "../hooks/provision.js";
import { shareKey, type Provided } from "../shared/session.js";
import { useLifetime } from "./lifetime.js";

const providers = /* @__PURE__ */ shareKey(react.createContext, () => ({
  context: react.createContext<Provision | undefined>(undefined),
  hasRendered: false,
}));

export function useProvided(): Provided {
  return react.useContext(providers.context)?.session ?? "no provider";
}

function findNoProvider(): Provided {
  return "no provider";
}

/**
 * Returns the hook by which a new view finds its provider. React checks a component that has read a
 * context whenever a sibling renders, so views read none until a provider has rendered. Those that
 * are mounted by then are below none, and cannot get one without mounting anew.
 */
export function chooseProviderHook(): () => Provided {
  return providers.hasRendered ? useProvided : findNoProvider;
}

/**
 * Gives `session` to the hooks below it. With none, it makes one, and disposes that when it
 * unmounts. A new `key` thus starts a new session.
 *
 * @example
 * <SessionProvider key={user.id}>{children}</SessionProvider>
 */
export function SessionProvider(props: {
  session?: Session | undefined;
  children?: ReactNode;
}): ReactElement {
  providers.hasRendered = true;
  const provision = useLasting(react.useState, () => createProvision(props.session), [
    props.session,
  ]);
  const own = props.session ? undefined : provision.session;
  useLifetime(own);
  react.useInsertionEffect(() => {
    if (own) noteOwnSessionShown();
  }, [own]);
  return react.createElement(providers.context.Provider, { value: provision }, props.children);
}
