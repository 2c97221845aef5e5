// Loose scopes for the adapters, which must not bundle the core to make one.
import { createSession } from "gargoyle-flags";
import type { Scope, ScopeClass } from "../core/records.js";
import type { Session } from "../core/types.js";

/** Returns a child that `parent` does not hold yet. Its own core makes it, unless that is too old. */
export function createLooseScope(parent: Scope, id: string): Session {
  const { _createLoose } = parent.constructor as Partial<ScopeClass>;
  const create = _createLoose ?? (createSession().constructor as object as ScopeClass)._createLoose;
  return create(parent, id);
}

/** Has its parent take hold of a loose scope, as giving it anything to end does. */
export function attach(scope: Session): void {
  const cancel = scope.onDispose(() => {});
  cancel();
}
