// A view, as one of React's external stores.
import type { Session, Stop } from "gargoyle-flags";
import * as react from "react";
import { expire, isStale, soon, valueOf, type Reading } from "../../internal/index.js";
import { takeForRender } from "../shared/hooks.js";
import { isHeld } from "../shared/loading.js";
import { hide, show, toQuery } from "../shared/view.js";
import {
  isAnyWaiting,
  render,
  runWaiting,
  wait,
  type Manner,
  type WaitingView,
} from "../shared/waiting.js";
import { findRenderingComponent } from "./internals.js";
import { useSessionOfNewView } from "./provider.js";
import { countCommit } from "./timing.js";

interface ReactView extends WaitingView {
  /** Fixed at mount, as the order of its hooks must be. */
  _useSession: () => Session;
  /** React's listener, from the newest subscription. */
  _onChange?: () => void;
  /** A new object for each render that it asks for. */
  _request?: object;
}

interface ReactReading extends Reading {
  _subscribe?: (onChange: () => void) => Stop;
}

function createView(manner: Manner): ReactView {
  const view: ReactView = {
    _name: manner.name,
    _component: findRenderingComponent(),
    // Or a controlled input would be reset to its old text first, and lose its caret.
    _sync: true,
    _useSession: useSessionOfNewView,
    _render() {
      view._request = {};
      view._onChange?.();
    },
    _notify() {
      if (view._shown !== undefined) expire(view._shown);
      if (!isHeld(view)) manner.onTrigger(view);
    },
  };
  return view;
}

/** React subscribes anew for each reading that it commits, which saves each view an effect. */
function subscribeTo(view: ReactView, reading: Reading, onChange: () => void): Stop {
  // React may subscribe again with the same listener.
  const listener = (): void => onChange();
  view._onChange = listener;
  countCommit();
  show(view, reading);
  function leave(): void {
    if (view._onChange === listener) hide(view);
  }
  return () => {
    if (view._last === reading) leave();
    // A newer reading is likely to follow at once, and takes over the listener.
    else void Promise.resolve().then(leave);
  };
}

/** A view that fails keeps its value while a parent may be about to remove it. */
function postponeFailure(view: ReactView, reading: Reading): Reading {
  if (!reading._failed || !isAnyWaiting() || !view._shown) return reading;
  wait(view, render, () => soon(runWaiting));
  return view._shown;
}

export function useView(manner: Manner, args: unknown[]): unknown {
  const ref = react.useRef<ReactView>(undefined);
  ref.current ??= createView(manner);
  const view = ref.current;
  const provided = view._useSession();
  const query = toQuery(args, () => provided);
  const reading: ReactReading = postponeFailure(view, takeForRender(view, query, manner.take));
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
