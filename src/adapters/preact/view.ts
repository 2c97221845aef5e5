// The life of a view in Preact.
import { Component, createElement, render } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { soon, valueOf } from "../../internal/index.js";
import { holdIfLoading } from "../hooks/held-views.js";
import { readIfNeeded } from "../hooks/render.js";
import { runWaiting, wait } from "../hooks/waiting.js";
import type { Provided } from "../shared/session.js";
import { commit, hasChanged, toQuery, unsubscribe } from "../shared/view.js";
import type { AdapterView, ViewKind } from "../shared/view.js";
import { forceRender, useInstance, useSubscription, type Instance } from "./internals.js";

/** `useWatch` or `useSnapshot`. An app bundles the code of only the one that it uses. */
export interface Hook {
  name: string;
  kind: ViewKind;
  onTrigger(view: PreactView): void;
}

interface PreactView extends AdapterView {
  instance: Instance | undefined;
  setState(state: object): void;
}

export function useView(hook: Hook, provided: Provided, args: unknown[]): unknown {
  const instance = useInstance();
  const [, setState] = useState({});
  const [view] = useState((): PreactView => ({
    _name: hook.name,
    _kind: hook.kind,
    _component: instance?.constructor,
    _sync: true,
    _notify() {
      if (!holdIfLoading(view)) hook.onTrigger(view);
    },
    instance,
    setState,
  }));
  const query = toQuery(hook.kind, args, () => provided);
  const reading = readIfNeeded(view, query);
  useLayoutEffect(() => () => unsubscribe(view), []);
  useSubscription(() => commit(view, reading), [reading]);
  return valueOf(reading);
}

export function requestRender(view: PreactView): void {
  // A component that is marked as waiting may have been dropped from Preact's queue.
  if (view.instance?.__d) wait(view, renderIfStillWaiting, scheduleWaiting);
  view.setState({});
}

function renderIfStillWaiting({ instance }: PreactView): void {
  if (instance?.__d) forceRender(instance);
}

export function compareLater(view: PreactView): void {
  wait(view, compare, scheduleWaiting);
}

function compare(view: PreactView): void {
  if (hasChanged(view)) requestRender(view);
}

const comparer: { instance?: Instance } = {};

/** A component outside the page. Preact renders it before any other, and so the views compare first. */
class Comparer extends Component {
  override render(): null {
    comparer.instance = this;
    runWaiting();
    return null;
  }
}

export function mountComparer(): void {
  if (!comparer.instance) render(createElement(Comparer, null), document.createElement("div"));
}

function scheduleWaiting(): void {
  if (comparer.instance) forceRender(comparer.instance);
  // Another root's error may keep Preact from getting there.
  soon(runWaiting);
}
