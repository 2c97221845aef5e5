// Every record that copies of the package share. Two releases can meet on one page, and each then
// reads and writes the other's records. So a record may gain a field, but a field keeps its meaning.
//
// - A field is as old as its record, unless it stands under a later "Since". Code that reads a later
//   field must allow for a record that lacks it.
// - The build shortens each name that starts with `_`, by the table in short-names.json.
// - A retired field keeps its short name, as an older copy may still use it.
//
// On the hot paths, a field is compared with `undefined` or `true`: asking whether an object is
// truthy makes the engine load and test its class, which is much of a delivery's time.
import type { Item, List } from "./list.js";
import type { Flags, Listener, ListenerOptions, Session, Stop } from "./types.js";

/** Stands in for a scope's flags or children until it has some. Nothing is ever added to it. */
export const NONE = /* @__PURE__ */ new Map<never, never>();

/** The `_staleSince` of a derived value whose cache is good. */
export const FRESH = 0;

// The core, since 0.1.0

/** What is running right now, the clocks of all sessions, and the hooks of the other entries. */
export interface Context {
  _frame: Frame;
  /** The trigger that is being delivered or announced. */
  _cause?: Cause | undefined;
  _defaultSession?: Scope | undefined;
  /** Installed by `withSession`: calls `fn` so that `scope`, or a watcher's, outlasts an `await`. */
  _carry?: <Result>(fn: () => Result, scope?: Scope) => Result;
  /** Installed with it: the session that was carried to here. */
  _carried?: () => Scope | undefined;
  /** Advances whenever a flag may have a subscriber that is neither waiting nor stale. */
  _version: number;
  /** Advances whenever a stale derived value may have such a subscriber, which is rare. */
  _epoch: number;
  /** Advances with each outermost delivery. */
  _round: number;

  // Since 0.2.0
  /** Installed by `diagnose`, and called whenever a view commits a reading. */
  _onShow?: ((view: View) => void) | undefined;
  /** What `_onShow` calls: one handler for each `diagnose` that is running. */
  _showHandlers?: Set<(view: View) => void> | undefined;

  // Since 0.3.0
  /** Set while a read of the data must fill no cache. It answers for each stale derived value. */
  _insteadOfComputing?: ((cache: Cache, scope: Scope) => unknown) | undefined;
  /**
   * Set during such a read, and called before it fires a flag, or starts or ends anything. Since
   * 0.5.0 it gets the event, if a signal's abort stops a watcher.
   */
  _beforeEffect?: ((abort?: Event) => void) | undefined;
  /** Each part of a snapshot, by its copy. */
  _snapshots?: WeakMap<object, Memo>;
  /** The mounted views of each root. Held weakly, as an app may be dropped without an unmount. */
  _viewLists?: Set<WeakRef<Set<View>>>;
  /** Removes the panel, for the next one to take its place. */
  _stopPanel?: Stop;

  // Since 0.4.0
  /** Installed by `diagnose`, and called whenever a derived value has been computed. */
  _onCompute?: ((cache: Cache) => void) | undefined;
  /** Installed by the first provider on a server, and called at each use of a store. */
  _onStoreUse?: (id: string, root: Scope, isSessionGiven: boolean) => void;
  /** For each framework, what its adapter passes to `shareKey`. Those values keep their shape too. */
  _providerKeys?: WeakMap<object, unknown>;

  // Since 0.5.0
  /** Set while a render loads data. A view of React or Preact that hears a trigger calls it, and waits. */
  _hold?: ((view: View) => void) | undefined;
  /** Installed by the panel and by `record`, and called before `fn` runs in `_frame`. What it returns is called after. */
  _onEnter?: EnterHandler | undefined;
  /** What `_onEnter` calls: one handler for each panel, and one for all recordings. */
  _enterHandlers?: EnterHandler[];
}

export type EnterHandler = (fn: () => unknown) => (() => void) | undefined;

/** Who is running. Watchers and derived values are their own frames, so a run allocates none. */
export interface Frame {
  /** Where the top-level functions act. */
  _scope?: Scope | undefined;
  _watcher?: Watcher | undefined;
  /** Whom `watch` subscribes. An observer or derived value points at itself while it runs. */
  _subscriber?: Subscriber | undefined;
}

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
  _parent: Scope | undefined;
  /** The live ones, by path. One that was loose is its own key. */
  _children: Map<string | Scope, Scope>;
  _flags: Map<string, Flag>;
  /** What a root's bridges call themselves in their messages. */
  _sender?: string;

  // Since 0.2.0
  /** A root's id, once it is known. */
  _id: string | undefined;
  /** The number in the last id that it generated for a child. */
  _lastId: number;
  /** The same for the scope of a component. */
  _lastOwnId?: number;
  /** The callback by which its parent ends it. Whichever ends first lets go of the other. */
  _membership: Watcher | undefined;
  /** A root's stores, by id. */
  _stores?: Map<string, StoreRecord>;
  /** Only on a root that took turns as the default session: a new object for each turn. */
  _era?: object;

  // Since 0.3.0
  /** Whether its parent has yet to take hold of it. */
  _isLoose?: boolean;
  /** Its derived values, which must let go of their flags when it ends. */
  _derivedValues: Set<Reference<Derived>> | undefined;

  // Since 0.4.0
  /** How many of its stores a hot reload has replaced. */
  _replacedStores?: number;
  /** Set on a root that a provider has given to its components, on a server. */
  _isProvided?: boolean;
  /** Set on a root that `testSession` made. */
  _isForTest?: boolean;

  // Retired in 0.3.0
  _derived?: never;
  _looseScope?: never;
}

/** A `WeakRef`, or an object that acts as one. */
export interface Reference<Target> {
  deref(): Target | undefined;
}

/** The constructor of a scope, through which the other entries reach the core without bundling it. */
export interface ScopeClass {
  // Since 0.3.0
  /** Returns a child that `parent`, of any release, does not hold yet. */
  _createLoose(this: void, parent: Scope, id: string): Scope;

  // Since 0.5.0
  /** Whether the `on` of its scopes takes the option `_listensTo`. */
  _takesSources: boolean;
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
  /** How many of its triggers came in over a bridge. */
  _received?: number;
  /** Only a derived value has this, which is how the kinds are told apart. */
  _staleSince?: never;

  // Since 0.2.0
  /** Serves all its triggers that have no parent and that nobody tells apart. */
  _ownCause: Cause | undefined;
}

export interface Derived extends Watchable, Watching {
  /** `FRESH`, or else the context's `_epoch` when its subscribers were last told. */
  _staleSince: number;

  // Since 0.2.0
  /** The sum of its earlier `_staleSince`, so that the two together grow only as it goes stale. */
  _age: number;

  // Since 0.3.0
  /** For the diagnosis. It is there while something reads the value, and may be there longer. */
  _cache: Cache | undefined;

  // Since 0.5.0
  /** Set once its getter has been collected, so that nobody can read it again. */
  _isDropped?: boolean;
}

/** Since 0.3.0. It is apart from its `Derived`, which its flags keep alive after the getter has gone. */
export interface Cache {
  /** A getter has this field too, so that the tools can show the user's code. */
  _compute: () => unknown;
  /** What `_compute` last returned, or else what it threw. */
  _outcome: unknown;
  _hasFailed: boolean;

  // Since 0.4.0
  /** The context's `_version` when it was last computed, if a diagnosis was running. */
  _computedAt?: number;
}

/** A listener or an observer. One with only a clean-up is an `onDispose` callback. */
export interface Watcher extends Watching, Item<Watcher> {
  /** Unset once stopped. */
  _body: Listener | undefined;
  _name: string;
  /** A copy of its options, with the function that listens to `signal`. */
  _options: (WatcherOptions & { _stop: Stop }) | undefined;
  _cleanUp: Listener | undefined;
  /** What its last run created. Only observers have this. */
  _owned?: Watcher[];
  /** Set while it waits in a queue. */
  _cause: Cause | undefined;
  _nextInQueue: Watcher | undefined;
  _staleSince?: never;

  // Since 0.2.0
  /** The observer that made it, or else its scope's membership, which an observer may have made. */
  _owner: Watcher | undefined;

  // Since 0.3.0
  /** How many wrappers are around the code that is running, and during which delivery. */
  _nesting?: Nesting | undefined;
  /** What each wrapper keeps until the watcher stops, outermost first. */
  _kept?: (Pace | undefined)[];

  // Since 0.5.0
  /** How often a wrapper has held it back. That of a paced observer starts anew at each real run. */
  _holds?: number;

  // Since 0.6.0
  /** How many of its async and delayed runs have yet to end. */
  _runsInFlight?: number;

  // Retired in 0.3.0
  _pace?: never;
  _timer?: never;
  _nextRun?: never;
}

/** The options of `on`, with those that the other entries pass to it. */
export interface WatcherOptions extends ListenerOptions {
  /** Set on a guard's listener, which is not part of the app. */
  _isTool?: boolean;

  // Since 0.3.0
  /** Whom it notifies, if it is the listener of a view. */
  _view?: ViewListener;

  // Since 0.4.0
  _guard?: GuardRecord;

  // Since 0.5.0
  /** What it listens to, in place of flags that are looked up. */
  _listensTo?: Source[];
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
  /** How many async and delayed runs are in flight. */
  _pending: number;
  /** Called at the end of each flush. */
  _afterFlush: (() => void) | undefined;
  /** What `_afterFlush` calls. */
  _hooks?: Set<() => void>;
}

// Stores and wrappers

/** Since 0.2.0. One store in one session. */
export interface StoreRecord {
  /** What its `setup` was given. */
  _scope: Scope;
  /** The context's `_version` at `defineStore`, which tells the newer of two definitions. */
  _definedAt: number;
  _value?: unknown;
  /** Unset while `setup` runs. */
  _end?: (() => void) | undefined;
}

/** Since 0.2.0. A clean-up that may cancel work, so whoever stops and restarts a watcher can tell. */
export type WrapperCleanUp = Listener & { _work?: Promise<unknown> };

/** Since 0.5.0. What `debounce`, `throttle`, `perFrame` and `latest` return. */
export interface Wrapper extends Listener {
  _isWrapper?: boolean;

  // Since 0.6.0
  /**
   * Throws for the caller who gave it as `argument`. An app with no wrapper need not ship that message.
   * It is looked for on the user's functions, so its short name is one that they will not have.
   */
  _refuseAsRead?: (argument?: string) => void;
}

/** Since 0.3.0. */
export interface Nesting {
  depth: number;
  cause: Cause | undefined;

  // Since 0.5.0
  /** Whether the watcher is an observer, and only wrappers lie between it and the next call. */
  isPaced?: boolean | undefined;
}

/** Since 0.3.0. The state of one throttle in one watcher, which outlasts a trigger. */
export interface Pace {
  /** Set during the rest that follows each run. */
  stopRest?: Stop | undefined;
  /** The run that waits for the end of that rest. */
  dueRun?: (() => void) | undefined;
  /** The clean-up of the last run. */
  cleanUp?: Listener | undefined;
  end(): void;

  // Since 0.5.0
  /** The context's `_version` at its last run. */
  ranAt?: number;
}

// Views, since 0.2.0. A view is one call of an adapter's watch or snapshot function, for as long as
// its component lives.

/** Since 0.3.0. The arguments of a view. */
export interface Query {
  /** Where it finds its flags. */
  session: Scope;
  /** Only a view that lists its flags may have none. */
  read: (() => unknown) | undefined;
  /** Whether it follows `flags`, and not what `read` watches. */
  isListed: boolean;
  flags: Flags<string>;

  // Since 0.4.0
  /** Whose end stops its listener. Without it, that is `session`. */
  owner: Scope;
}

/** What a function returned and watched. */
export interface Collected {
  _sources: Source[];
  /** What the function returned, or else what it threw. */
  _value: unknown;
  _failed: boolean;
  /** A sum that changes when one of its sources fires or goes stale, as it was at the end. */
  _version: number;
}

/** The result of one call of `read`: the copy that the framework gets, and what that depends on. */
export interface Reading extends Collected {
  /** The query as 0.2.0 writes and reads it. Later releases set it only while a `diagnose` runs. */
  _queryAsList?: [session: Scope, read: Query["read"], flags?: Flags<string>];

  // Since 0.3.0
  _query: Query;
  /** The object that `read` returned, if the value is a snapshot of it. */
  _original?: object | undefined;
  /** The context's `_version` when its value was read. */
  _takenAt?: number | undefined;

  // Since 0.5.0
  /** What the `read` of a view that lists its flags watched, if anything. The view does not follow these. */
  _readSources?: Source[] | undefined;
}

/** What has one listener in the core: a view, or a group of views. */
export interface ViewListener {
  /** The listener's name in events. */
  _name: string;
  /** Whether it is notified before `trigger` returns, and not in a microtask. */
  _sync: boolean;
  /** Called at each trigger, which may be many times before the next render. */
  _notify(): void;

  // Since 0.3.0
  /** The members of a group. */
  _views?: Set<View>;
}

/**
 * An adapter adds fields of its own, which no other copy reads. Four of those are retired, and their
 * short names serve other fields: `_key`, `_looks`, `_looksSince` and `_useSession`.
 */
export interface View extends ViewListener {
  /** The newest reading, which may be of a render that is never committed. */
  _last?: Reading | undefined;
  /** The reading that the framework has committed. */
  _shown?: Reading | undefined;
  /** Set while it is subscribed. */
  _stop?: Stop | undefined;
  /** Whether the diagnosis must skip it for now. A view that reads lazily first catches up. */
  _isUpdating?: () => boolean;

  // Since 0.3.0
  /** For the diagnosis: its component's function, options or element, or an error with its stack. */
  _component?: unknown;
  /** The scope that has its listener. */
  _scope?: Scope | undefined;
  /** The flags and derived values to which it is subscribed. */
  _sources?: Source[] | undefined;
  /** Set while it waits for the end of the tick. */
  _task?: ((view: never) => void) | undefined;

  // Since 0.5.0
  /** The loads of an uncommitted render that it has caught up with, until it hears another trigger. */
  _caughtUp?: Load[] | undefined;

  // Retired in 0.4.0
  _onTrigger?: never;
  _render?: never;
  _replaced?: never;
}

/** Since 0.5.0. One call of a `load` function or of a store, during a render. */
export interface Load {
  session: Scope;
  value: unknown;
  /** How many loads in a row, up to this one, have restarted a render that never committed. */
  restarts?: number;
}

// Data

/** Since 0.3.0. What an object holds, one level deep. */
export interface Contents {
  items: unknown[] | Uint8Array;
  keys: PropertyKey[];
  values: unknown[];
}

/** Since 0.3.0. A part of a snapshot, with its contents at first, as an instance may fill a cache later. */
export interface Memo extends Contents {
  copy: object;
  /** Whether it is a small object that holds no data, and whose copy needs nothing more done. */
  isLeaf: boolean;

  // Since 0.4.0
  /** Whether its source is a class instance, which may gain a hidden field. */
  isOfInstance?: boolean;
}

/** Since 0.4.0. What the diagnosis finds in the options of a guard's listener. */
export interface GuardRecord {
  read(this: void): unknown;
  /**
   * Returns the same object until the flag fires, and nothing while a trigger is waiting. Its data
   * is made of the `Copy` objects of data/baseline.ts, which therefore keep their shape too.
   */
  currentBaseline(this: void): { data: unknown } | undefined;
}
