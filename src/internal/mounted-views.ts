// The views that are listening, by which a diagnosis that starts late finds them.
import { context, type Context } from "../core/context.js";
import type { Scope } from "../core/nodes.js";
import type { Query, Reading, View } from "./views.js";

export interface ViewedRoot extends Scope {
  /** Set while it has any views. */
  _mounted?: { views: Set<View>; reference: WeakRef<Set<View>> } | undefined;
}

interface ViewedContext extends Context {
  /** The views of each root. Held weakly, as an app may be dropped without an unmount. */
  _viewLists?: Set<WeakRef<Set<View>>>;
}

const shared: ViewedContext = context;

export function addMounted(root: ViewedRoot, view: View): void {
  if (!root._mounted) {
    const views = new Set<View>();
    root._mounted = { views, reference: new WeakRef(views) };
    shared._viewLists ??= new Set();
    shared._viewLists.add(root._mounted.reference);
  }
  root._mounted.views.add(view);
}

export function removeMounted(root: ViewedRoot, view: View): void {
  root._mounted?.views.delete(view);
  if (root._mounted?.views.size !== 0) return;
  shared._viewLists?.delete(root._mounted.reference);
  root._mounted = undefined;
}

export function mountedViews(): View[] {
  return [...(shared._viewLists ?? [])].flatMap((reference) => [...(reference.deref() ?? [])]);
}

/** The query of a reading of this release, or of 0.2.0. */
export function queryOf({ _query, _queryAsList }: Partial<Reading>): Query | undefined {
  if (_query || !_queryAsList) return _query;
  const [session, read, flags] = _queryAsList;
  return { session, read, isListed: flags !== undefined, flags: flags ?? [] };
}
