// The object that users hold: a root session, or one of its scopes.
import mitt from "mitt";
import { context, enter } from "./context.js";
import { derive } from "./derive.js";
import { check, checkFunction, checkObject, checkString } from "./errors.js";
import { findFlags, initFlags, lookUp, readCount } from "./flags.js";
import { NONE } from "./records.js";
import type { Flag, Queue, Scope, Shared, Watcher, WatcherOptions } from "./records.js";
import { createQueue, flush } from "./queue.js";
import { addCallback, addChild, attach, claimPath, endScope, isStandIn } from "./scopes.js";
import { trigger } from "./trigger.js";
import type { Flags, Listener, ListenerOptions, NewSession } from "./types.js";
import type { SessionEvents, SessionOptions } from "./types.js";
import { adopt, startWatcher, stopWatcher } from "./watchers.js";

/** The id is made at its first use, as some servers refuse a random number while they prerender. */
function getId(this: Scope): string {
  if (this._parent) return this._parent.id;
  this._id ??= Math.random().toString(36).slice(2);
  return this._id;
}

/** A class with a `toStringTag`, so that libraries which freeze, copy or proxy plain data leave it alone. */
class SessionScope implements Scope {
  declare id: string;
  declare [Symbol.dispose]: () => void;

  // Every field is set from the start, so that all scopes have one hidden class.
  path: string;
  data: object;
  events: Scope["events"];
  disposed = false;
  _id: string | undefined;
  _root: Scope;
  _parent: Scope | undefined;
  _loopLimit: number;
  _objectFlags: WeakMap<object, Flag>;
  _queue: Queue;
  _syncQueue: Queue;
  _unhandled: unknown[];
  _first: Watcher | undefined;
  _last: Watcher | undefined;
  _membership: Watcher | undefined;
  _derivedValues: Scope["_derivedValues"];
  _isLoose = false;
  _lastId = 0;
  _flags: Scope["_flags"] = NONE;
  _children: Scope["_children"] = NONE;
  [Symbol.toStringTag] = "Session";

  // These are closures, so that they work without `this`. Those that start something call `attach` first,
  // so that a loose scope (see records.ts) ends with its parent.
  init: Scope["init"] = (...flags) => {
    if (isStandIn(this)) this._root.init(...flags);
    else initFlags(this, flags);
    return this;
  };
  trigger: Scope["trigger"] = (...flags) => trigger(this, flags);
  watch = ((flags: Flags, ...rest: [] | [Listener, ListenerOptions?]) =>
    rest.length === 0 ? readCount(this, flags) : this.on(flags, ...rest)) as Scope["watch"];
  on: Scope["on"] = (flags, listener, options?: WatcherOptions) => {
    if (this._isLoose) attach(this);
    const sources = options?._listensTo ?? lookUp(this, flags) ?? findFlags(this, [flags]);
    return startWatcher(this, listener, options, sources);
  };
  observe: Scope["observe"] = (fn, options) => {
    attach(this);
    return startWatcher(this, fn, options);
  };
  derive: Scope["derive"] = (fn) => derive(this, fn);
  flush: Scope["flush"] = () => flush(this);
  scope: Scope["scope"] = (id, options = {}) => {
    attach(this);
    const child = new SessionScope(this, claimPath(this, id, options), this);
    adopt(addChild(this, child.path, child));
    return child;
  };
  ns: Scope["ns"] = (name) => {
    checkString(name, "name");
    return this.path ? `${this.path}-${name}` : name;
  };
  run: Scope["run"] = (fn) => {
    checkFunction(fn);
    const { _watcher, _subscriber } = context._frame;
    return enter({ _scope: this, _watcher, _subscriber }, fn);
  };
  onDispose: Scope["onDispose"] = (fn) => {
    checkFunction(fn);
    attach(this);
    const callback = addCallback(this, fn);
    return () => {
      context._beforeEffect?.();
      callback._cleanUp = undefined;
      stopWatcher(callback);
    };
  };
  dispose: Scope["dispose"] = () => {
    if (isStandIn(this)) this._root.dispose();
    else endScope(this);
  };

  constructor(shared: Shared, path: string, parent?: Scope) {
    this.path = path;
    this.data = shared.data;
    this.events = shared.events;
    this._root = parent?._root ?? this;
    this._parent = parent;
    this._loopLimit = shared._loopLimit;
    this._objectFlags = shared._objectFlags;
    this._queue = shared._queue;
    this._syncQueue = shared._syncQueue;
    this._unhandled = shared._unhandled;
    // Compilers fall back on the second key where the runtime has no `Symbol.dispose`.
    const disposeKey: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for("Symbol.dispose");
    this[disposeKey] = this.dispose;
    // An own property, so that a spread of the session has the id.
    Object.defineProperty(this, "id", { get: getId, enumerable: true });
  }

  // The other entries reach these through a scope's constructor, and so need not bundle the core.
  static _takesSources = true;

  static _createLoose(parent: Scope, id: string): Scope {
    const scope = new SessionScope(parent, parent.ns(id), parent);
    scope.disposed = parent.disposed;
    scope._isLoose = true;
    return scope;
  }
}

/** Returns a stand-in for `root`, as `Scope` in records.ts defines it. `endScope` ends it alone. */
export function createStandIn(root: Scope): Scope {
  const scope = new SessionScope(root, "", root);
  scope.disposed = root.disposed;
  return scope;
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
  options?: SessionOptions<Data>,
): NewSession<Data>;
export function createSession(options: SessionOptions<object> = {}): NewSession<object> {
  checkObject(options, "options");
  const { id, data = {}, loopLimit = 100 } = options;
  if (id !== undefined) checkString(id, "id");
  checkObject(data, "data");
  check(Number.isInteger(loopLimit) && loopLimit > 0, "loopLimit", "a whole number above 0");
  const shared: Shared = {
    data,
    events: mitt<SessionEvents>(),
    _loopLimit: loopLimit,
    _objectFlags: new WeakMap(),
    _queue: createQueue(),
    _syncQueue: createQueue(),
    _unhandled: [],
  };
  const root = new SessionScope(shared, "");
  root._id = id;
  return root;
}
