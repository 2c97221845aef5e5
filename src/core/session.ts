// Sessions and their scopes.
import mitt from "mitt";
import { context, enter } from "./context.js";
import { derive } from "./derive.js";
import { check, checkFunction, checkObject, checkString, createError } from "./errors.js";
import { throwUnhandled } from "./events.js";
import { findFlags, initFlags, lookUp, NONE, readCount } from "./flags.js";
import { release } from "./links.js";

import type { Derived, Flag, Queue, Scope, Watcher } from "./nodes.js";
import { createQueue, flush } from "./queue.js";
import { trigger } from "./trigger.js";
import type { Flags, Listener, ListenerOptions, NewSession, SessionOptions } from "./types.js";
import { adopt, createWatcher, startWatcher, stopWatcher } from "./watchers.js";

/** A callback is a watcher of nothing with only a clean-up, so one list orders all that ends. */
function addCallback(scope: Scope, fn: Listener): Watcher {
  const callback = createWatcher(scope, fn);
  callback._cleanUp = fn;
  if (scope.disposed) stopWatcher(callback);
  return callback;
}

/** Drawn late, as some servers refuse a random number while they prerender. */
function getId(this: Scope): string {
  return this._parent?.id ?? (this._id ??= Math.random().toString(36).slice(2));
}

/** A class with a tag, so that libraries which freeze, copy or proxy plain data leave it alone. */
export class SessionScope implements Scope {
  declare id: string;
  declare path: string;
  declare data: object;
  declare events: Scope["events"];
  declare _id: string | undefined;
  declare _root: Scope;
  declare _parent: Scope | undefined;
  declare _loopLimit: number;
  declare _objectFlags: WeakMap<object, Flag>;
  declare _queue: Queue;
  declare _syncQueue: Queue;
  declare _unhandled: unknown[];
  declare [Symbol.dispose]: () => void;

  // Every field is set from the start, so that all scopes have one hidden class.
  _first: Watcher | undefined;
  _last: Watcher | undefined;
  _membership: Watcher | undefined;
  _derived: WeakRef<Derived>[] | undefined;
  _lastId = 0;
  _flags: Map<string, Flag> = NONE;
  _children: Map<string, Scope> = NONE;
  disposed = false;
  [Symbol.toStringTag] = "Session";

  // Closures, because the methods work detached.
  init: Scope["init"] = (...flags) => initFlags(this, flags);
  trigger: Scope["trigger"] = (...flags) => trigger(this, flags);
  watch = ((flags: Flags, ...rest: [] | [Listener, ListenerOptions?]) =>
    rest.length ? this.on(flags, ...rest) : readCount(this, flags)) as Scope["watch"];
  on: Scope["on"] = (flags, listener, options) =>
    startWatcher(this, listener, options, lookUp(this, flags) ?? findFlags(this, [flags]));
  observe: Scope["observe"] = (fn, options) => startWatcher(this, fn, options);
  derive: Scope["derive"] = (fn) => derive(this, fn);
  flush: Scope["flush"] = () => flush(this);
  scope: Scope["scope"] = (id, options = {}) => {
    checkObject(options, "options");
    if (id === undefined && !options.replace) {
      do id = `s${++this._lastId}`;
      while (this._children.get(this.ns(id)));
    }
    checkString(id, "id");
    if (options.replace) this._children.get(this.ns(id))?.dispose();
    if (this._children.get(this.ns(id))) {
      throw createError("DUPLICATE_SCOPE", `Scope "${id}" exists: dispose or replace it`);
    }
    const child = new SessionScope(this, this.ns(id), this);
    if (this._children === NONE) this._children = new Map();
    this._children.set(this.ns(id), child);
    adopt((child._membership = addCallback(this, child.dispose)));
    return child;
  };
  ns: Scope["ns"] = (name) => {
    checkString(name, "name");
    return this.path ? `${this.path}-${name}` : name;
  };
  run: Scope["run"] = (fn) => {
    checkFunction(fn);
    return enter({ ...context._frame, _scope: this }, fn);
  };
  onDispose: Scope["onDispose"] = (fn) => {
    checkFunction(fn);
    const callback = addCallback(this, fn);
    return () => {
      callback._cleanUp = undefined;
      stopWatcher(callback);
    };
  };
  dispose: Scope["dispose"] = () => {
    if (!this.disposed) this._parent?._children.delete(this.path);
    this.disposed = true;
    this._derived?.map((each) => release(each.deref()));
    while (this._last) stopWatcher(this._last);
    if (this._membership) stopWatcher(this._membership);
    throwUnhandled(this);
  };

  /** A scope takes from `base` what the whole session shares, and a root makes it. */
  constructor(base: Partial<Scope>, path: string, parent?: Scope) {
    this.path = path;
    this._parent = parent;
    this.data = base.data!;
    this._loopLimit = base._loopLimit!;
    this._id = base._id;
    this.events = base.events ?? mitt();
    this._objectFlags = base._objectFlags ?? new WeakMap();
    this._queue = base._queue ?? createQueue();
    this._syncQueue = base._syncQueue ?? createQueue();
    this._unhandled = base._unhandled ?? [];
    this._root = base._root ?? this;
    // Compilers fall back on the second key where the runtime has no `Symbol.dispose`.
    (this as Record<symbol, unknown>)[Symbol.dispose ?? Symbol.for("Symbol.dispose")] =
      this.dispose;
    // Its own, so that a spread of the session has it.
    Object.defineProperty(this, "id", { get: getId, enumerable: true });
  }
}

/**
 * Creates a session: a set of flags and watchers that shares nothing with any other.
 *
 * @example
 * const session = createSession().init("rows");
 * session.on("rows", () => console.log("changed"));
 * session.trigger("rows");
 */
export function createSession<Data extends object = Record<string, unknown>>(
  options: SessionOptions<Data> = {},
): NewSession<Data> {
  checkObject(options, "options");
  const { id, data = {}, loopLimit = 100 } = options;
  if (id !== undefined) checkString(id, "id");
  checkObject(data, "data");
  check(Number.isInteger(loopLimit) && loopLimit > 0, "loopLimit", "an integer > 0");
  return new SessionScope(
    { _id: id, data, _loopLimit: loopLimit },
    "",
  ) as unknown as NewSession<Data>;
}
