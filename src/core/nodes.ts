// The records that the core is made of. The build shortens every name that starts with `_`.
// On the hot paths, a field is compared with `undefined` or `true`: asking whether an object is
// truthy makes the engine load and test its class, which is much of a delivery's time.
import type { Item, List } from "./list.js";
import type { Listener, ListenerOptions, Session, Stop } from "./types.js";

/** Stands in for a scope's flags or children until it has some. Nothing is ever added to it. */
export const NONE = /* @__PURE__ */ new Map<never, never>();

/** The `_staleSince` of a derived value whose cache is good. */
export const FRESH = 0;

/** What a root shares with all its scopes. */
export interface Shared extends Pick<Session, "data" | "events"> {
  _loopLimit: number;
  _objectFlags: WeakMap<object, Flag>;
  _queue: Queue;
  _syncQueue: Queue;
  /** Errors that no handler took, held until the work in progress is done. */
  _unhandled: unknown[];
}

/** A session with its private state. As a list, it holds everything that `dispose` ends. */
export interface Scope extends Session, Shared, List<Watcher> {
  disposed: boolean;
  _root: Scope;
  /** A root's id, once it is known. */
  _id: string | undefined;
  _parent: Scope | undefined;
  /** The callback by which its parent ends it. Whichever ends first lets go of the other. */
  _membership: Watcher | undefined;
  /** Whether its parent has yet to take hold of it. */
  _isLoose?: boolean;
  /** The live ones, by path. One that was loose is its own key. */
  _children: Map<string | Scope, Scope>;
  _flags: Map<string, Flag>;
  /** Its derived values, which must let go of their flags when it ends. */
  _derivedValues: Set<WeakRef<Derived>> | undefined;
  /** The number in the last id that it generated for a child. */
  _lastId: number;
  /** A root's stores, by id. */
  _stores?: Map<string, StoreRecord>;
  /** How many of them a hot reload has replaced. */
  _replacedStores?: number;
  /** Set on a root that a provider has given to its components, on a server. */
  _isProvided?: boolean;
  /** Set on a root that `testSession` made. */
  _isForTest?: boolean;
  /** Only on a root that took turns as the default session: a new object for each turn. */
  _era?: object;
}

/** One store in one session. */
export interface StoreRecord {
  /** What its `setup` was given. */
  _scope: Scope;
  /** The context's `_version` at `defineStore`, which tells the newer of two definitions. */
  _definedAt: number;
  _value?: unknown;
  /** Unset while `setup` runs. */
  _end?: (() => void) | undefined;
}

/** Who is running. Watchers and derived values are their own frames, so a run allocates none. */
export interface Frame {
  /** Where the top-level functions act. */
  _scope?: Scope | undefined;
  _watcher?: Watcher | undefined;
  /** Whom `watch` subscribes. An observer or derived value points at itself while it runs. */
  _subscriber?: Subscriber | undefined;
}

/** What can be watched. As a list, it holds the links to its subscribers, oldest first. */
interface Watchable extends List<Link> {
  /** The link to the running subscriber, if it has one, so that `watch` need not search. */
  _activeLink: Link | undefined;
}

/** What can watch. */
interface Watching extends Frame {
  _scope: Scope;
  /** The first of its links, which are chained through the same field. */
  _nextLink: Link | undefined;
}

/** It never refers to the object that it stands for, which can thus be collected. */
export interface Flag extends Watchable {
  _name: string;
  _scope: Scope;
  _count: number;
  /** The context's `_version` when its subscribers were last told. */
  _notifiedAt: number;
  /** The last round in which a watcher fired it. */
  _round: number;
  /** How many more times it may fire in that round before it is checked, or `CUT`. */
  _unchecked: number;
  /** Serves all its triggers that have no parent and that nobody tells apart. 0.1.0 has none. */
  _ownCause: Cause | undefined;
  /** Only a derived value has this, which is how the kinds are told apart. */
  _staleSince?: never;
}

export interface Derived extends Watchable, Watching {
  /** `FRESH`, or else the context's `_epoch` when its subscribers were last told. */
  _staleSince: number;
  /** The sum of its earlier `_staleSince`, so that the two together grow only as it goes stale. */
  _age: number;
  /** For the diagnosis. Set only while it has readers, who keep its getter alive anyway. */
  _cache: Cache | undefined;
}

/** Apart from its `Derived`, which its flags keep alive after the getter has gone. */
export interface Cache {
  _compute: () => unknown;
  /** What `_compute` last returned, or else what it threw. */
  _outcome: unknown;
  _hasFailed: boolean;
}

/** A listener or an observer. One with only a clean-up is an `onDispose` callback. */
export interface Watcher extends Watching, Item<Watcher> {
  /** Unset once stopped. */
  _body: Listener | undefined;
  _name: string;
  /** The observer that made it, or else its scope's membership, which an observer may have made. */
  _owner: Watcher | undefined;
  /** A copy of its options, with the function that listens to `signal`. */
  _options: (ListenerOptions & { _stop: Stop }) | undefined;
  _cleanUp: Listener | undefined;
  /** What its last run created. Only observers have this. */
  _owned?: Watcher[];
  /** Set while it waits in a queue. */
  _cause: Cause | undefined;
  _nextInQueue: Watcher | undefined;
  _staleSince?: never;
}

export type Source = Flag | Derived;
export type Subscriber = Watcher | Derived;

export interface Link extends Item<Link> {
  _source: Source;
  _subscriber: Subscriber;
  _nextLink: Link | undefined;
  /** False while the subscriber runs and has not watched the source again. */
  _confirmed: boolean;
  /** The source's `_activeLink` of an enclosing run, to be put back. */
  _outerLink: Link | undefined;
}

/** One trigger, and the trigger that led to it. */
export interface Cause {
  _flag: Flag;
  _parent: Cause | undefined;
}

export interface Queue {
  _first: Watcher | undefined;
  _last: Watcher | undefined;
  /** Whether a microtask, or for the sync queue an outer `trigger`, is going to drain it. */
  _promised: boolean;
  /** How many async and debounced runs are in flight. */
  _pending: number;
  /** Called at the end of each flush. */
  _afterFlush: (() => void) | undefined;
}
