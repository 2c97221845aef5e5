// The contract, written as plainly as possible and with no care for speed: there are no links, and
// a trigger asks every watcher whether it depends on the flag. Loops are not modelled.

export function createModel(onError) {
  const watchers = [];
  const deriveds = [];
  const queue = [];
  const syncQueue = [];
  let running = null;
  let triggering = false;
  let depth = 0;
  let clock = 0;

  function runAs(node, fn, nesting = 1) {
    const outer = running;
    running = node;
    depth += nesting;
    try {
      return fn();
    } finally {
      running = outer;
      depth -= nesting;
    }
  }

  function guarded(fn) {
    try {
      fn();
    } catch (error) {
      onError(error);
    }
  }

  /** `sources` maps what a node watches to the time at which it subscribed. */
  function track(source) {
    if (!running?.tracks) return;
    if (!running.sources.has(source)) running.sources.set(source, ++clock);
    running.unseen.delete(source);
  }

  function runTracked(node) {
    node.unseen = new Set(node.sources.keys());
    node.computing = true;
    try {
      const result = runAs(node, node.fn);
      for (const source of node.unseen) node.sources.delete(source);
      return result;
    } finally {
      node.unseen = new Set();
      node.computing = false;
      forgetAbandoned();
    }
  }

  function cleanUp(watcher) {
    while (watcher.owned.length) watcher.owned.pop()();
    const fn = watcher.cleanUp;
    watcher.cleanUp = null;
    if (fn) guarded(() => runAs(null, fn));
  }

  function run(watcher) {
    cleanUp(watcher);
    watcher.waiting = false;
    if (watcher.stopped) return;
    if (watcher.once) watcher.sources.clear();
    try {
      const result = watcher.tracks ? runTracked(watcher) : runAs(null, watcher.fn);
      if (typeof result === "function") {
        if (watcher.cleanUp) cleanUp(watcher);
        watcher.cleanUp = result;
      }
    } finally {
      if (watcher.stopped) cleanUp(watcher);
    }
  }

  const isOwnerWaiting = ({ owner }) => owner && (owner.waiting || isOwnerWaiting(owner));
  const runningObserver = () => (running?.owned ? running : undefined);

  function drain(list) {
    while (list.length) {
      const watcher = list.shift();
      if (!isOwnerWaiting(watcher)) guarded(() => run(watcher));
    }
  }

  function notify(source, visited) {
    const subscribers = [...watchers, ...deriveds]
      .filter((node) => node.sources.has(source) && !node.unseen.has(source) && !node.stopped)
      .sort((a, b) => a.sources.get(source) - b.sources.get(source));
    for (const node of subscribers) {
      if (deriveds.includes(node)) {
        node.stale = true;
        if (!visited.has(node)) notify(node, visited.add(node));
      } else if (!node.waiting) {
        node.waiting = true;
        (node.sync ? syncQueue : queue).push(node);
      }
    }
  }

  /**
   * A derived value with no reader lets go once it is stale or its scope has ended, and so
   * subscribes anew when it is next read.
   */
  function forgetAbandoned() {
    const isRead = (derived) =>
      [...watchers, ...deriveds].some(
        (node) => (!node.stopped || node.computing) && node.sources.has(derived),
      );
    for (const derived of deriveds.toReversed()) {
      if (derived.computing || isRead(derived) || !(derived.stale || derived.orphaned)) continue;
      derived.sources.clear();
      derived.stale = true;
    }
  }

  function createScope(ancestors, owner, flags = new Map()) {
    const chain = [flags, ...ancestors];
    const members = [];

    function find(name) {
      const flag = chain.find((each) => each.has(name))?.get(name);
      if (flag || scope.disposed) return flag ?? { count: 0, scope };
      throw Object.assign(new Error(), { code: "UNKNOWN_FLAG" });
    }

    function start(fn, options, sources) {
      if (scope.disposed) return () => {};
      const watcher = { fn, ...options, sources: new Map(), unseen: new Set(), owned: [] };
      const stop = () => {
        watcher.stopped = true;
        forgetAbandoned();
        cleanUp(watcher);
      };
      watcher.owner = runningObserver() ?? owner;
      for (const source of sources) watcher.sources.set(source, ++clock);
      watchers.push(watcher);
      members.push(() => watcher.stopped || stop());
      running?.owned?.push(stop);
      try {
        if (options.immediate) run(watcher);
      } catch (error) {
        stop();
        throw error;
      }
      return stop;
    }

    const scope = {
      disposed: false,
      init(name) {
        if (!scope.disposed && !flags.has(name)) flags.set(name, { count: 0, scope });
      },
      trigger(...names) {
        for (const flag of names.map(find)) {
          if (flag.scope.disposed) continue;
          flag.count++;
          notify(flag, new Set());
          forgetAbandoned();
        }
        if (triggering) return;
        triggering = true;
        drain(syncQueue);
        triggering = false;
      },
      watch(name) {
        const flag = find(name);
        track(flag);
        return flag.count;
      },
      on: (names, fn, options) => start(fn, options, names.map(find)),
      observe: (fn) => start(fn, { tracks: true, immediate: true }, []),
      derive(fn) {
        const derived = { fn, tracks: true, stale: true, sources: new Map(), unseen: new Set() };
        deriveds.push(derived);
        Object.defineProperty(derived, "orphaned", { get: () => scope.disposed });
        return () => {
          track(derived);
          if (derived.stale || derived.outcome.error?.code === "UNKNOWN_FLAG") {
            derived.stale = false;
            try {
              derived.outcome = { value: runTracked(derived) };
            } catch (error) {
              derived.outcome = { error };
            }
          }
          if ("error" in derived.outcome) throw derived.outcome.error;
          return derived.outcome.value;
        };
      },
      flush() {
        if (!depth) drain(queue);
      },
      scope() {
        const child = createScope(chain, runningObserver() ?? owner);
        let ending = false;
        const end = () => {
          if (ending) return;
          ending = true;
          child.dispose();
        };
        members.push(end);
        running?.owned?.push(end);
        if (scope.disposed) child.dispose();
        return child;
      },
      dispose() {
        scope.disposed = true;
        forgetAbandoned();
        while (members.length) members.pop()();
      },
      onDispose: (fn) => members.push(fn),
    };
    return scope;
  }

  const rootFlags = new Map();
  const session = createScope([], undefined, rootFlags);
  const untrack = (fn) => runAs(null, fn, 0);
  const stores = new Map();
  let definitions = 0;

  function defineStore(id, setup) {
    const definition = ++definitions;
    return () => {
      const old = stores.get(id);
      if (old?.starting) throw Object.assign(new Error(), { code: "LOOP" });
      if (old?.definition >= definition) return old.value;
      const scope = createScope([rootFlags]);
      const end = scope.dispose;
      scope.init = (name) => session.init(name);
      scope.disposed = session.disposed;
      const store = { ...old, definition };
      stores.set(id, store);
      old?.end?.();
      store.starting = true;
      try {
        store.value = untrack(() => setup(scope));
      } catch (error) {
        end();
        stores.delete(id);
        throw error;
      }
      Object.assign(store, { starting: false, end });
      session.onDispose(end);
      return store.value;
    };
  }

  return { session, untrack, defineStore };
}
