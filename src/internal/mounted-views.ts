// The views that are listening, so that `diagnose` can find those that mounted before it started.
import { context } from "../core/context.js";
import type { Query, Reading, Scope, View } from "../core/records.js";

/** The views of each root that has any. A field on the root would change its hidden class. */
const lists = /* @__PURE__ */ new WeakMap<
  Scope,
  { views: Set<View>; reference: WeakRef<Set<View>> }
>();

export function addMounted(root: Scope, view: View): void {
  const list = lists.get(root);
  if (list) {
    list.views.add(view);
    return;
  }
  const views = new Set([view]);
  const reference = new WeakRef(views);
  lists.set(root, { views, reference });
  context._viewLists ??= new Set();
  context._viewLists.add(reference);
}

export function removeMounted(root: Scope, view: View): void {
  const list = lists.get(root);
  list?.views.delete(view);
  if (list?.views.size !== 0) return;
  context._viewLists?.delete(list.reference);
  lists.delete(root);
}

export function mountedViews(): View[] {
  return [...(context._viewLists ?? [])].flatMap((reference) => [...(reference.deref() ?? [])]);
}

/** The query of a reading of any release. */
export function queryOf({ _query, _queryAsList }: Partial<Reading>): Query | undefined {
  if (_query) return { ..._query, owner: _query.owner ?? _query.session };
  if (!_queryAsList) return undefined;
  const [session, read, flags] = _queryAsList;
  return { session, owner: session, read, isListed: flags !== undefined, flags: flags ?? [] };
}
