// Sessions and their scopes.
import mitt from "mitt";
import { context, enter } from "./context.js";
import { derive } from "./derive.js";
import { check, checkType, createError } from "./errors.js";
import { throwUnhandled } from "./events.js";
import { findFlags, initFlags, readCount } from "./flags.js";
import type { Root, Scope, Watcher } from "./nodes.js";
import { flush } from "./queue.js";
import { trigger } from "./trigger.js";
import type { Listener, ListenerOptions, NewSession, SessionOptions, Stop } from "./types.js";
import { adopt, createWatcher, startWatcher, stopWatcher } from "./watchers.js";

/** A callback is a watcher of nothing with only a clean-up, so one list orders all that ends. */
function addCallback(scope: Scope, fn: Listener): Watcher {
  const callback = createWatcher(scope, fn);
  callback._cleanUp = fn;
  if (scope.disposed) stopWatcher(callback);
  return callback;
}

function createChild(parent: Scope, id: string): Scope {
  if (parent._children.has(id)) {
    throw createError(
      "DUPLICATE_SCOPE",
      `Scope ${JSON.stringify(parent.ns(id))} exists. Dispose it or use another id`,
    );
  }
  const child = createScope(parent._root, parent, parent.ns(id));
  parent._children.set(id, child);
  const membership = addCallback(parent, child.dispose);
  adopt(membership);
  addCallback(child, () => {
    parent._children.delete(id);
    stopWatcher(membership);
  });
  return child;
}

function createScope(root: Root, parent: Scope | undefined, path: string): Scope {
  let generatedIds = 0;

  const on = (flags: unknown, listener: Listener, options?: ListenerOptions): Stop =>
    startWatcher(scope, listener, options, findFlags(scope, [flags]));

  const dispose = (): void => {
    scope.disposed = true;
    while (scope._last) stopWatcher(scope._last);
    throwUnhandled(root);
  };

  const scope = {
    _first: undefined,
    _last: undefined,
    _root: root,
    _parent: parent,
    _children: new Map(),
    _flags: new Map(),
    id: root.id,
    data: root.data,
    events: root.events,
    path,
    disposed: false,
    init(...flags) {
      initFlags(scope, flags);
      return scope;
    },
    trigger: (...flags) => trigger(scope, findFlags(scope, flags)),
    watch: (flags: unknown, ...rest: [] | [Listener, ListenerOptions?]) =>
      rest.length ? on(flags, ...rest) : readCount(scope, flags),
    on,
    observe: (fn, options) => startWatcher(scope, fn, options),
    derive: (fn) => derive(scope, fn),
    flush: () => flush(root),
    scope(id) {
      if (id === undefined) {
        do id = `s${++generatedIds}`;
        while (scope._children.has(id));
      }
      checkType(id, "string", "id");
      return createChild(scope, id);
    },
    ns(name) {
      checkType(name, "string", "name");
      return path ? `${path}-${name}` : name;
    },
    run(fn) {
      checkType(fn, "function", "fn");
      return enter(fn, scope, context._watcher, context._subscriber);
    },
    onDispose(fn) {
      checkType(fn, "function", "fn");
      const callback = addCallback(scope, fn);
      throwUnhandled(root);
      return () => {
        callback._cleanUp = undefined;
        stopWatcher(callback);
      };
    },
    dispose,
    // Compilers fall back on this key where the runtime has no `Symbol.dispose`.
    [Symbol.dispose ?? Symbol.for("Symbol.dispose")]: dispose,
  } as Scope;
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
  checkType(options, "object", "options");
  const { id = Math.random().toString(36).slice(2), data = {}, loopLimit = 100 } = options;
  checkType(id, "string", "id");
  checkType(data, "object", "data");
  check(Number.isInteger(loopLimit) && loopLimit > 0, "loopLimit", "a positive integer");
  const root: Root = {
    id,
    data,
    events: mitt(),
    _loopLimit: loopLimit,
    _objectFlags: new WeakMap(),
    _queue: {},
    _syncQueue: {},
    _flushScheduled: false,
    _triggering: false,
    _unhandled: [],
    _pending: new Set(),
  };
  return createScope(root, undefined, "") as unknown as NewSession<Data>;
}
