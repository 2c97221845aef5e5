import { getSession, type Session } from "gargoyle-flags";
import * as react from "react";
import type { ReactElement, ReactNode } from "react";
import { soon } from "../../internal/index.js";
import { useKept } from "../shared/hooks.js";
import { createOwnProvision, type Provision } from "../shared/own-session.js";
import type { Current } from "../shared/view.js";
import { useLifetime } from "./lifetime.js";

const SessionContext = /* @__PURE__ */ react.createContext<Provision | undefined>(undefined);

/**
 * How a new view gets its session. React checks a component that has read a context whenever a
 * sibling renders, so views read none until a provider has rendered. Those that are mounted by then
 * are below none, and cannot get one without mounting anew.
 */
export let useSessionOfNewView: () => Session = getSession;

/** In a page, the sessions of providers that have rendered and not mounted. */
const unmounted = /* @__PURE__ */ new Set<Session>();

function createProvision(given: Session | undefined): Provision {
  if (given) return { session: given };
  const provision = createOwnProvision();
  const { session } = provision;
  if (typeof document !== "undefined") unmounted.add(session);
  session.onDispose(() => unmounted.delete(session));
  return provision;
}

/** A render that suspends makes a session at each attempt. Once one has mounted, the others are over. */
function disposeUnmounted(): void {
  for (const session of unmounted) session.dispose();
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
  useSessionOfNewView = useSession;
  const [attempt, setAttempt] = react.useState(0);
  const provision = useKept(react.useState, () => createProvision(props.session), [
    props.session,
    attempt,
  ]);
  const own = props.session ? undefined : provision.session;
  useLifetime(own);
  react.useInsertionEffect(() => {
    if (own && unmounted.delete(own)) soon(disposeUnmounted);
  }, [own]);
  react.useEffect(() => {
    // Its commit was put off until after that of another root's provider.
    if (own?.disposed) setAttempt(attempt + 1);
  }, [own]);
  return react.createElement(SessionContext.Provider, { value: provision }, props.children);
}

/** Returns the provided session, else `getSession()`. */
export function useSession(): Current {
  return (react.useContext(SessionContext)?.session ?? getSession()) as Current;
}
