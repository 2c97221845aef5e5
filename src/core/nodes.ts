// The records that the core is made of. The build shortens every name that starts with `_`.
import type { Item, List } from "./list.js";
import type { Listener, ListenerOptions, Session, Stop } from "./types.js";

/** What a root session shares with all its scopes. */
export interface Root extends Pick<Session, "id" | "data" | "events"> {
  _loopLimit: number;
  _objectFlags: WeakMap<object, Flag>;
  _queue: Queue;
  _syncQueue: Queue;
  _flushScheduled: boolean;
  _triggering: boolean;
  /** Errors that no handler took, held until the work in progress is done. */
  _unhandled: unknown[];
  /** The async and debounced runs in flight. */
  _pending: Set<Promise<unknown>>;
  /** Lets bridges send a whole cascade as one message. */
  _afterFlush?: (() => void) | undefined;
}

/** A session with its private state. As a list, it holds everything that `dispose` ends. */
export interface Scope extends Session, List<Watcher> {
  disposed: boolean;
  _root: Root;
  _parent: Scope | undefined;
  _children: Map<string, Scope>;
  _flags: Map<string, Flag>;
}

/** What can be watched. As a list, it holds the links to its subscribers, oldest first. */
interface Watchable extends List<Link> {
  /** The link to the running subscriber, if it has one, so that `watch` need not search. */
  _activeLink: Link | undefined;
}

/** What can watch. */
interface Watching {
  _scope: Scope;
  /** The first of its links, which are chained through `_sibling`. */
  _links: Link | undefined;
  _tracking: boolean;
}

/** It never refers to the object that it stands for, which can thus be collected. */
export interface Flag extends Watchable {
  _name: string;
  _scope: Scope;
  _count: number;
  /** The context's `_version` when its subscribers were last told. */
  _notifiedAt: number;
  /** The last round in which a watcher fired it, and how often. */
  _round: number;
  _firedInRound: number;
  /** How often it occurs in the ancestry of a cause, for the causes already counted. */
  _laps: WeakMap<Cause, number> | undefined;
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
  _owned: Watcher[] | undefined;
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
  _sibling: Link | undefined;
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
}
