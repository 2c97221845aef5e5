// Loose scopes for the adapters, which must not bundle the core to make one.
import { createSession } from "gargoyle-flags";
import type { Scope } from "../core/nodes.js";
import type { SessionScope } from "../core/session.js";
import type { Session } from "../core/types.js";

/** Returns a child that `parent`, of any release, does not hold yet. */
export function createLooseScope(parent: Scope, id: string): Session {
  const OfThisRelease = createSession().constructor as typeof SessionScope;
  return OfThisRelease._createLoose(parent, id);
}

/** Has its parent take hold of a loose scope, as giving it anything to end does. */
export function attach(scope: Session): void {
  const cancel = scope.onDispose(() => {});
  cancel();
}
