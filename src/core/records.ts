// Every record that copies of the package share. Two releases can meet on one page, and each then
// reads and writes the other's records. So a record may gain a field, but a field keeps its meaning.
//
// - A field came in the same release as its record, unless it stands under a later "Since". Code that
//   reads such a later field must allow for a record that lacks it.
// - The build shortens each name that starts with `_`, by the table in short-names.json.
// - A retired field keeps its short name, as an older copy may still use it.
// - An "entry" is an entry point of the package. The "tools" are those for debugging and testing, such as
//   the panel and `diagnose`. A "diagnosis" is a running `diagnose`, which looks for missed triggers.
//
// On the hot paths, a field is compared with `undefined` or `true`: asking whether an object is
// truthy makes the engine load and test its class, which is much of a delivery's time.
import type { Item, List } from "./list.js";
import type { Flags, Listener, ListenerOptions, Session, Stop } from "./types.js";

/** The one empty map that all scopes share until they have flags or children. Never add to it. */
export const NONE = /* @__PURE__ */ new Map<never, never>();

/** The `_staleSince` of a derived value whose cache is good. */
export const FRESH = 0;

// The core, since 0.1.0

/** What is running right now, the clocks of all sessions, and the hooks of the other entries. */
export interface Context {
  _frame: Frame;
  /** The trigger that is being delivered: one of its watchers, or an event handler, is running. */
  _cause?: Cause | undefined;
  _defaultSession?: Scope | undefined;
  /** Installed by `withSession`. Keeps `scope`, or the running watcher's, current across `await` in `fn`. */
  _carry?: <Result>(fn: () => Result, scope?: Scope) => Result;
  /** Installed by `withSession`. Returns the scope that `_carry` keeps current for the caller. */
  _carried?: () => Scope | undefined;
  /** Advances when a subscriber may be neither waiting nor stale. Until then, a flag need not notify again. */
  _version: number;
  /** A trigger skips the subscribers of a value that went stale in this epoch. It rarely advances. */
  _epoch: number;
  /** Advances when a queue is drained or an event is emitted outside any delivery. Loops count by round. */
  _round: number;

  // Since 0.2.0
  /** Installed by `diagnose`, and called whenever a view commits a reading. */
  _onShow?: ((view: View) => void) | undefined;
  /** What `_onShow` calls: one handler for each `diagnose` that is running. */
  _showHandlers?: Set<(view: View) => void> | undefined;

  // Since 0.3.0
  /** Set while the app's data is read without filling a cache. A stale getter returns what this returns. */
  _insteadOfComputing?: ((cache: Cache, scope: Scope) => unknown) | undefined;
  /**
   * Set with `_insteadOfComputing`, and called before that read fires a flag, or starts or ends anything.
   * Since 0.5.0 it gets the abort event, if a signal is what stops a watcher.
   */
  _beforeEffect?: ((abort?: Event) => void) | undefined;
  /** The memo of each object in a snapshot, by that object. */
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
  /** Each framework's key for providing a session. Copies share these keys, so their shape is fixed too. */
  _providerKeys?: WeakMap<object, unknown>;

  // Since 0.5.0
  /** Set while a render loads data. A React or Preact view that hears a trigger calls it, and waits. */
  _hold?: ((view: View) => void) | undefined;
  /** Installed by the panel and by `record`. `enter` calls it before `fn`, and calls its result after. */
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

/**
 * A session with its private state. As a list, it holds everything that `dispose` ends.
 * A "stand-in" is a scope with a parent and an empty path, which a store's `setup` gets. It has the root's
 * flags and children, and its `dispose` ends the root. A hot reload ends it alone, with what it started.
 */
export interface Scope extends Session, Shared, List<Watcher> {
  disposed: boolean;
  _root: Scope;
  _parent: Scope | undefined;
  /** Its live children, by path. A child that began loose (see `_isLoose`) is its own key. */
  _children: Map<string | Scope, Scope>;
  _flags: Map<string, Flag>;
  /** What a root's bridges call themselves in their messages. */
  _sender?: string;

  // Since 0.2.0
  /** A root's id, once it is known. */
  _id: string | undefined;
  /** The number in the last id that it generated for a child. */
  _lastId: number;
  /** The number in the last id that an adapter generated for a component's scope under it. */
  _lastOwnId?: number;
  /** Its "membership": the `onDispose` callback by which its parent ends it. Its own end removes that. */
  _membership: Watcher | undefined;
  /** A root's stores, by id. */
  _stores?: Map<string, StoreRecord>;
  /**
   * Its "era": a token that `testSession` renews when this root becomes the default session or stops being
   * it. A disposed default gets one too. A top-level derived value drops its cache when the era changes.
   */
  _era?: object;

  // Since 0.3.0
  /**
   * A "loose" scope knows its parent, but the parent has no reference to it until `attach`. A component's
   * scope starts so, because a render that is thrown away must leave nothing behind.
   */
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
  /** Returns a loose child of `parent`, which may be a scope of any release. */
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

/** The record of an object flag never refers to that object, so the object can be collected. */
export interface Flag extends Watchable {
  _name: string;
  _scope: Scope;
  _count: number;
  /** The context's `_version` when its subscribers were last told. */
  _notifiedAt: number;
  /** The context's `_round` when it was last fired during a delivery. */
  _round: number;
  /** How many more times it may fire in that round before loops.ts looks for a loop, or that file's `CUT`. */
  _unchecked: number;
  /** How many of its triggers came in over a bridge. */
  _received?: number;
  /** Only a derived value has this, which is how the kinds are told apart. */
  _staleSince?: never;

  // Since 0.2.0
  /** Reused by each trigger that has no parent and that no event handler hears, to save an allocation. */
  _ownCause: Cause | undefined;
}

export interface Derived extends Watchable, Watching {
  /** `FRESH`, or else the context's `_epoch` when its subscribers were last told. */
  _staleSince: number;

  // Since 0.2.0
  /** The sum of its earlier `_staleSince`. So `_age + _staleSince` grows only when it is marked as stale. */
  _age: number;

  // Since 0.3.0
  /** For the diagnosis. It is there while something reads the value, and may be there longer. */
  _cache: Cache | undefined;

  // Since 0.5.0
  /** Set once its getter has been collected, so that nobody can read it again. */
  _isDropped?: boolean;
}

/** Since 0.3.0. A derived value's function and result. Only the getter holds it, so no flag keeps it alive. */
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
  /** The observer that made it, or else its scope's `_membership`, which may have an owner in turn. */
  _owner: Watcher | undefined;

  // Since 0.3.0
  /** Set while one of its wrappers (see `Wrapper`) calls the function that it wraps. */
  _nesting?: Nesting | undefined;
  /** What each wrapper keeps until the watcher stops, outermost first. */
  _kept?: (Pace | undefined)[];

  // Since 0.5.0
  /** How often a wrapper has put off its run. A paced observer counts from its last real run. */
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
  /** What the source's `_activeLink` was before this run. The end of the run puts it back. */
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

/** Since 0.2.0. A wrapper's clean-up. `_work` tells an adapter whether a stop has cut that call short. */
export type WrapperCleanUp = Listener & { _work?: Promise<unknown> };

/** Since 0.5.0. What `debounce`, `throttle`, `perFrame` and `latest` return. */
export interface Wrapper extends Listener {
  /** An observer whose body is a wrapper is "paced". Its "real runs" are the calls of the user's function. */
  _isWrapper?: boolean;

  // Since 0.6.0
  /**
   * Throws, saying that `argument` must not be a wrapper. An app with no wrapper thus ships no such message.
   * The core looks for this field on the user's functions, so its short name is one that they will not have.
   */
  _refuseAsRead?: (argument?: string) => void;
}

/** Since 0.3.0. How many wrappers are around the running code, and during which trigger's delivery. */
export interface Nesting {
  depth: number;
  cause: Cause | undefined;

  // Since 0.5.0
  /** Whether the watcher is an observer, and only wrappers lie between it and the next call. */
  isPaced?: boolean | undefined;
}

/** Since 0.3.0. The state of one `throttle` or `perFrame` in one watcher, which outlasts a trigger. */
export interface Pace {
  /** Set during a "rest": the delay or frame that must pass before the next run. */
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
  /** The scope whose end stops the view's listener. In an older query, that is `session`. */
  owner: Scope;
}

/** What a function returned and watched. */
export interface Collected {
  _sources: Source[];
  /** What the function returned, or else what it threw. */
  _value: unknown;
  _failed: boolean;
  /** A sum over its sources, taken after the call. The sum changes when one fires or goes stale. */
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

/** A view, or a group of views, that has one listener in the core. */
export interface ViewListener {
  /** The listener's name in events. */
  _name: string;
  /** Whether it is notified before `trigger` returns, so that a test's usual wait is enough. */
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
  /** What it will do at the end of the tick, while it waits for that. */
  _task?: ((view: never) => void) | undefined;

  // Since 0.5.0
  /** The loads of an uncommitted render for which it was already notified. Any other trigger clears this. */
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

/** Since 0.3.0. One object of a snapshot, and its first contents, as an instance may fill a cache later. */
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
