// When a controller's host updates. A snapshot view asks for an update only once it has compared,
// which it does in a microtask, since an edit may follow its trigger.
import type { ReactiveControllerHost } from "lit";
import { callEach } from "../../internal/index.js";
import { hasChanged, subscribe, type AdapterView } from "../shared/view.js";

/** A host, with what it has if it is a Lit element. */
export interface Host extends ReactiveControllerHost {
  isUpdatePending?: boolean;
  isConnected?: boolean;
  getUpdateComplete?(): Promise<boolean>;
  parentNode?: Host | null;
  nodeType?: number;
  /** The element of a shadow root. */
  host?: Host;
}

const SHADOW_ROOT = 11;

/** An element with no DOM behind it. Lit's server may connect it, but never disconnects it. */
export function isOnServer(host: Host): boolean {
  return "attachShadow" in host && host.isConnected === undefined;
}

/** For each host, the views that have yet to compare. */
const comparing = /* @__PURE__ */ new WeakMap<Host, Set<AdapterView>>();

function compare(host: Host, view: AdapterView): void {
  if (!hasChanged(view)) return;
  // `shouldUpdate` may refuse the update, and the view must still follow what it has just read.
  if (view._last) subscribe(view, view._last);
  host.requestUpdate();
}

function startComparing(host: Host): Set<AdapterView> {
  const views = new Set<AdapterView>();
  comparing.set(host, views);
  void Promise.resolve().then(() => {
    comparing.delete(host);
    callEach(views, (view) => compare(host, view));
  });
  return views;
}

export function compareLater(host: Host, view: AdapterView): void {
  const views = comparing.get(host) ?? startComparing(host);
  views.add(view);
}

/** Without this, `updateComplete` would resolve before the comparison has asked for its update. */
export function makeUpdateCompleteWait(host: Host): void {
  const getUpdateComplete = host.getUpdateComplete?.bind(host);
  if (!getUpdateComplete) return;
  host.getUpdateComplete = () =>
    comparing.has(host) ? Promise.resolve().then(getUpdateComplete) : getUpdateComplete();
}

export function findUpdatingAncestor(host: Host): Host | undefined {
  // A set, because a named form or field hides the property of that name, and may lead in a circle.
  const path = new Set([host]);
  for (const node of path) {
    const parent = node.nodeType === SHADOW_ROOT ? node.host : node.parentNode;
    if (!parent) return undefined;
    if (parent.isUpdatePending === true || comparing.has(parent)) return parent;
    path.add(parent);
  }
  return undefined;
}
