export { untrack } from "./core/context.js";
export { derive, flush, getSession, init, observe, on, trigger, watch } from "./core/current.js";
export { createSession } from "./core/session.js";
export { debounce, latest } from "./core/wrappers.js";
export type {
  Flags,
  GargoyleError,
  Listener,
  ListenerOptions,
  NewSession,
  ObjectFlag,
  ObserveOptions,
  Register,
  RegisteredName,
  Session,
  SessionEvents,
  SessionOptions,
  Stop,
} from "./core/types.js";
