export { untrack } from "./core/context.js";
export { derive, flush, getSession, init, observe, on, trigger, watch } from "./core/current.js";
export { createSession } from "./core/session.js";
export { snapshot } from "./data/snapshot.js";
export { defineStore } from "./extras/store.js";
export { debounce } from "./extras/debounce.js";
export { latest } from "./extras/latest.js";
export { perFrame } from "./extras/per-frame.js";
export { throttle } from "./extras/throttle.js";
export { whenIdle } from "./extras/when-idle.js";
export type {
  Flags,
  GargoyleError,
  Listener,
  ListenerOptions,
  NamesIn,
  NewSession,
  ObjectFlag,
  ObserveOptions,
  Register,
  RegisteredName,
  ScopeOptions,
  Session,
  SessionEmitter,
  SessionEvents,
  SessionOptions,
  Stop,
  Store,
} from "./core/types.js";
export type { Snapshot } from "./data/snapshot-type.js";
