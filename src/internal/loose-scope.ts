// Loose scopes (see `_isLoose` in core/records.ts) for the adapters, which must not bundle the core.
import { createSession } from "gargoyle-flags";
import type { Scope, ScopeClass } from "../core/records.js";
import type { Session } from "../core/types.js";

/** The copy of the package that made `parent` makes the child. Before 0.3.0 it cannot, so this copy does. */
export function createLooseScope(parent: Scope, id: string): Session {
  const { _createLoose } = parent.constructor as Partial<ScopeClass>;
  const create = _createLoose ?? (createSession().constructor as object as ScopeClass)._createLoose;
  return create(parent, id);
}

/** Makes a loose scope end with its parent. `onDispose` does that as a side effect. */
export function attach(scope: Session): void {
  const cancel = scope.onDispose(() => {});
  cancel();
}
