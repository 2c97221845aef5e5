// The session that a provider of React or Preact makes. Neither says when a render is thrown away or
// a server's render is over, and by then the session's stores may have started timers.
import { createSession, type Session } from "gargoyle-flags";

/** What a provider gives its context. The session does not refer back to it. */
export interface Provision {
  session: Session;
}

/** Disposes a session once the framework has let go of its provision. */
let dropped: FinalizationRegistry<Session> | undefined;

export function createOwnProvision(): Provision {
  const provision = { session: createSession() };
  // Some mobile engines lack it.
  if (typeof FinalizationRegistry === "undefined") return provision;
  dropped ??= new FinalizationRegistry((session) => session.dispose());
  dropped.register(provision, provision.session);
  return provision;
}
