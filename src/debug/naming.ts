// What the tools call views, watchers and derived values, so that a user can find them in the code.
import { isObject, queryOf } from "../internal/index.js";
import type { Cache, Derived, View, Watcher } from "../internal/index.js";
import { shorten } from "./describe.js";

const MAX_CODE = 100;

/** What the adapters may note of a component: its function, its options or its element. */
interface Named {
  displayName?: unknown;
  localName?: unknown;
  name?: unknown;
  __name?: unknown;
  render?: Named;
}

/** The first capitalised function of a stack, as Chromium, Firefox and Safari print them. */
function componentIn(stack: string): string | undefined {
  return /^\s*(?:at (?:new )?)?(\p{Lu}[\p{ID_Continue}$]*)(?: \(|@)/mu.exec(stack)?.[1];
}

export function componentOf({ _component }: View): string | undefined {
  if (_component instanceof Error) return componentIn(_component.stack ?? "");
  if (!isObject(_component) && typeof _component !== "function") return undefined;
  const named = _component as Named;
  if (typeof named.localName === "string") return `<${named.localName}>`;
  const names = [named.displayName, named.name, named.__name, named.render?.name];
  return names.find(
    (name): name is string => typeof name === "string" && /^(?!render$)./.test(name),
  );
}

export function codeOf(fn: () => unknown): string {
  return shorten(String(fn).replace(/\s+/g, " "), MAX_CODE);
}

export function nameOfDerived({ _cache }: Derived): string {
  return _cache ? _cache._compute.name || codeOf(_cache._compute) : "a derived value";
}

export function codeOfRead(view: View): string {
  const read = view._shown && queryOf(view._shown)?.read;
  if (!read) return "";
  const { _compute } = read as Partial<Cache>;
  return _compute ? `derive(${codeOf(_compute)})` : codeOf(read);
}

/** Such as `useSnapshot(() => cart.items) in Cart`. */
export function labelOfView(view: View): string {
  const call = `${view._name}(${codeOfRead(view)})`;
  const component = componentOf(view);
  return component ? `${call} in ${component}` : call;
}

export function isViewListener(watcher: Watcher): boolean {
  return watcher._options?._view !== undefined;
}

/** The views that a watcher stands for. Those of a long list may share one. */
export function viewsOf(watcher: Watcher): View[] {
  const listener = watcher._options?._view;
  if (!listener) return [];
  return listener._views ? [...listener._views] : [listener];
}

export function labelOf(watcher: Watcher): string {
  const { path } = watcher._scope;
  return path ? `${watcher._name} in ${path}` : watcher._name;
}

/** Like `labelOf`, but each of its views goes by its code and its component. */
export function fullLabelsOf(watcher: Watcher): string[] {
  const views = viewsOf(watcher);
  return views.length > 0 ? views.map(labelOfView) : [labelOf(watcher)];
}
