// The session that a provider of React or Preact makes. Neither says when a render is thrown away or
// a server's render is over, and by then the session's stores may have started timers.
import { createSession, type Session } from "gargoyle-flags";
import { noteProvider } from "../shared/session.js";

/** What a provider gives its context. The session does not refer back to it. */
export interface Provision {
  session: Session;
}

const MAX_ATTEMPTS = 20;

/** Disposes a session once the framework has let go of its provision. */
let dropped: FinalizationRegistry<Session> | undefined;
/** In how many ticks providers have made sessions, since one of them was last shown. */
let attempts = 0;
let isTickCounted = false;
let hasWarned = false;

/** A first render that suspends loses its session, and with it any promise that a store made. */
function countAttempt(): void {
  // Sibling providers, and the second render of StrictMode, are part of the same attempt.
  if (isTickCounted || hasWarned) return;
  isTickCounted = true;
  void Promise.resolve().then(() => {
    isTickCounted = false;
  });
  attempts++;
  if (attempts < MAX_ATTEMPTS) return;
  hasWarned = true;
  console.warn(
    "gargoyle-flags: a SessionProvider makes a new session again and again, as its first render keeps suspending. Put a Suspense inside the provider.",
  );
}

export function noteOwnSessionShown(): void {
  attempts = 0;
}

function createOwnProvision(): Provision {
  const provision = { session: createSession() };
  if (typeof document !== "undefined") countAttempt();
  // Some mobile engines lack it.
  if (typeof FinalizationRegistry === "undefined") return provision;
  dropped ??= new FinalizationRegistry((session) => session.dispose());
  dropped.register(provision, provision.session);
  return provision;
}

export function createProvision(given: Session | undefined): Provision {
  const provision = given ? { session: given } : createOwnProvision();
  noteProvider(provision.session);
  return provision;
}
