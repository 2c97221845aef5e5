// The records that the core is made of. The build shortens every name that starts with `_`.
import type { Item, List } from "./list.js";
import type { Listener, ListenerOptions, Session, Stop } from "./types.js";

/** What a root session shares with all its scopes. */
export interface Shared extends Pick<Session, "id" | "data" | "events"> {
  _loopLimit: number;
  _objectFlags: WeakMap<object, Flag>;
  _queue: MainQueue;
  _syncQueue: Queue;
  /** Errors that no handler took, held until the work in progress is done. */
  _unhandled: unknown[];
}

/** A session with its private state. As a list, it holds everything that `dispose` ends. */
export interface Scope extends Session, Shared, List<Watcher> {
  disposed: boolean;
  _root: Scope;
  _parent?: Scope | undefined;
  /** The live ones, by path. */
  _children: Map<string, Scope>;
  _flags: Map<string, Flag>;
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
  _round?: number;
  /** How many more times it may fire in that round before it is checked for a loop. */
  _unchecked?: number;
  /** Only a derived value has this, which is how the kinds are told apart. */
  _staleSince?: never;
}

export interface Derived extends Watchable, Watching {
  /** Zero while fresh, else the context's `_epoch` when its subscribers were last told. */
  _staleSince: number;
}

/** A listener or an observer. One with only a clean-up is an `onDispose` callback. */
export interface Watcher extends Watching, Item<Watcher> {
  /** Unset once stopped. */
  _body: Listener | undefined;
  _name: string;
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
  _first?: Watcher | undefined;
  _last?: Watcher | undefined;
  /** Whether a microtask, or for the sync queue an outer `trigger`, is going to drain it. */
  _promised?: boolean | undefined;
}

export interface MainQueue extends Queue {
  /** How many async and debounced runs are in flight. */
  _pending: number;
  /** Called at the end of each flush. */
  _afterFlush?: () => void;
}
