// Sessions and their scopes.
import mitt from "mitt";
import { context, enter } from "./context.js";
import { derive } from "./derive.js";
import { check, checkFunction, checkObject, checkString, createError } from "./errors.js";
import { throwUnhandled } from "./events.js";
import { findFlags, initFlags, readCount } from "./flags.js";
import type { Scope, Shared, Watcher } from "./nodes.js";
import { flush } from "./queue.js";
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

function createScope(shared: Shared, path: string, parent?: Scope): Scope {
  let generatedIds = 0;

  const dispose = (): void => {
    if (!scope.disposed) parent?._children.delete(path);
    scope.disposed = true;
    while (scope._last) stopWatcher(scope._last);
    throwUnhandled(scope);
  };

  const scope = {
    ...(shared as Scope),
    _first: undefined,
    _last: undefined,
    _parent: parent,
    _children: new Map(),
    _flags: new Map(),
    path,
    disposed: false,
    init(...flags) {
      initFlags(scope, flags);
      return scope;
    },
    trigger: (...flags) => trigger(scope, findFlags(scope, flags)),
    watch: (flags: Flags, ...rest: [] | [Listener, ListenerOptions?]) =>
      rest.length ? scope.on(flags, ...rest) : readCount(scope, flags),
    on: (flags, listener, options) =>
      startWatcher(scope, listener, options, findFlags(scope, [flags])),
    observe: (fn, options) => startWatcher(scope, fn, options),
    derive: (fn) => derive(scope, fn),
    flush: () => flush(scope),
    scope(id) {
      if (id === undefined) {
        do id = `s${++generatedIds}`;
        while (scope._children.has(scope.ns(id)));
      }
      checkString(id, "id");
      if (scope._children.has(scope.ns(id))) {
        throw createError("DUPLICATE_SCOPE", `Scope "${id}" exists: dispose it first`);
      }
      const child = createScope(scope, scope.ns(id), scope);
      scope._children.set(scope.ns(id), child);
      // Whichever of the two ends first lets go of the other.
      const membership = addCallback(scope, child.dispose);
      adopt(membership);
      addCallback(child, () => stopWatcher(membership));
      return child;
    },
    ns(name) {
      checkString(name, "name");
      return path ? `${path}-${name}` : name;
    },
    run(fn) {
      checkFunction(fn);
      return enter({ ...context._frame, _scope: scope }, fn);
    },
    onDispose(fn) {
      checkFunction(fn);
      const callback = addCallback(scope, fn);
      return () => {
        callback._cleanUp = undefined;
        stopWatcher(callback);
      };
    },
    dispose,
    // Compilers fall back on the second key where the runtime has no `Symbol.dispose`.
    [Symbol.dispose ?? Symbol.for("Symbol.dispose")]: dispose,
  } as Scope;
  scope._root ??= scope;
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
  options: SessionOptions<Data> = {},
): NewSession<Data> {
  checkObject(options, "options");
  const { id = Math.random().toString(36).slice(2), data = {}, loopLimit = 100 } = options;
  checkString(id, "id");
  checkObject(data, "data");
  check(Number.isInteger(loopLimit) && loopLimit > 0, "loopLimit", "an integer > 0");
  return createScope(
    {
      id,
      data,
      events: mitt(),
      _loopLimit: loopLimit,
      _objectFlags: new WeakMap(),
      _queue: { _pending: 0 },
      _syncQueue: {},
      _unhandled: [],
    },
    "",
  ) as unknown as NewSession<Data>;
}
