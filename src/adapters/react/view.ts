// A view, as one of React's external stores.
import type { Stop } from "gargoyle-flags";
import * as react from "react";
import { expire, isStale, soon, valueOf, type Reading, type View } from "../../internal/index.js";
import { takeForRender } from "../shared/hooks.js";
import { isHeld } from "../shared/loading.js";
import { hide, show, toQuery, type Take } from "../shared/view.js";
import { isAnyWaiting, render, runWaiting, wait, type WaitingView } from "../shared/waiting.js";
import { findRenderingComponent } from "./internals.js";
import { chooseProviderHook } from "./provider.js";
import { countCommit } from "./timing.js";

/** Every field is set from the start, so that a long list's views are small and alike. */
export class ReactView implements WaitingView {
  _name = "useWatch";
  _component = findRenderingComponent();
  /** Or a controlled input would be reset to its old text first, and lose its caret. */
  _sync = true;
  /** Fixed at mount, as the order of its hooks must be. */
  _useProvided = chooseProviderHook();
  /** React's listener, while it is subscribed. */
  _onChange: (() => void) | undefined;
  /** A new object for each render that it asks for. */
  _request: object | undefined;
  _last: View["_last"];
  _shown: View["_shown"];
  _task: WaitingView["_task"];
  _stop: View["_stop"];
  _scope: View["_scope"];
  _sources: View["_sources"];

  _render(): void {
    this._request = {};
    this._onChange?.();
  }

  _notify(): void {
    if (this._shown !== undefined) expire(this._shown);
    if (!isHeld(this)) this._onTrigger();
  }

  _onTrigger(): void {
    this._render();
  }
}

interface ReactReading extends Reading {
  _subscribe?: (onChange: () => void) => Stop;
}

function unsubscribe(view: ReactView, reading: Reading): void {
  view._onChange = undefined;
  function leave(): void {
    if (view._onChange === undefined) hide(view);
  }
  if (view._last === reading) leave();
  // A newer reading is likely to follow at once, and takes over the listener.
  else void Promise.resolve().then(leave);
}

/** React subscribes anew for each reading that it commits, which saves each view an effect. */
function subscribeTo(view: ReactView, reading: Reading, onChange: () => void): Stop {
  view._onChange = onChange;
  countCommit();
  show(view, reading);
  return () => unsubscribe(view, reading);
}

/** A view that fails keeps its value while a parent may be about to remove it. */
function postponeFailure(view: ReactView, reading: Reading): Reading {
  if (!reading._failed || !isAnyWaiting() || !view._shown) return reading;
  wait(view, render, () => soon(runWaiting));
  return view._shown;
}

export function useView(Kind: typeof ReactView, take: Take, args: unknown[]): unknown {
  const ref = react.useRef<ReactView>(undefined);
  ref.current ??= new Kind();
  const view = ref.current;
  const provided = view._useProvided();
  const query = toQuery(args, () => provided);
  const reading: ReactReading = postponeFailure(view, takeForRender(view, query, take));
  const value = valueOf(reading);
  reading._subscribe ??= (onChange) => subscribeTo(view, reading, onChange);
  const state = react.useSyncExternalStore<unknown>(
    reading._subscribe,
    () => (isStale(reading) ? view._request : reading),
    // The server's count differs from the browser's, so both hydrate from 0.
    () => (query.read || value === 0 ? reading : 0),
  );
  return state === 0 ? 0 : value;
}
