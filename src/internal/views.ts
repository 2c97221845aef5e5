// The records of a view: one call of an adapter's watch or snapshot function, for as long as its
// component lives. The diagnosis reads them too, and may be of another release.
import type { Context } from "../core/context.js";
import type { Scope, Source } from "../core/nodes.js";
import type { Flags, Stop } from "../core/types.js";
import type { Collected } from "./collect.js";

/** The arguments of a view. */
export interface Query {
  /** Where it finds its flags. */
  session: Scope;
  /** Whose end stops its listener. In 0.3.0 and before, that is `session`. */
  owner: Scope;
  /** Only a view that lists its flags may have none. */
  read: (() => unknown) | undefined;
  /** Whether it follows `flags`, and not what `read` watches. */
  isListed: boolean;
  flags: Flags<string>;
}

/** The result of one call of `read`: the copy that the framework gets, and what that depends on. */
export interface Reading extends Collected {
  _query: Query;
  /** The object that `read` returned, if the value is a snapshot of it. */
  _original?: object | undefined;
  /** The context's `_version` when its value was read. 0.2.0 has none. */
  _takenAt?: number | undefined;
  /** The query as 0.2.0 writes and reads it. Set only while a `diagnose` runs. */
  _queryAsList?: [session: Scope, read: Query["read"], flags?: Flags<string>];
}

/** What has one listener in the core: a view, or a group of views. */
export interface ViewListener {
  /** The listener's name in events. */
  _name: string;
  /** Whether it is notified before `trigger` returns, and not in a microtask. */
  _sync: boolean;
  /** Called at each trigger, which may be many times before the next render. */
  _notify(): void;
  /** The members of a group. */
  _views?: Set<View>;
}

export interface View extends ViewListener {
  /** For the diagnosis: its component's function, options or element, or an error with its stack. */
  _component?: unknown;
  /** The newest reading, which may be of a render that is never committed. */
  _last?: Reading | undefined;
  /** The reading that the framework has committed. */
  _shown?: Reading | undefined;
  /** Set while it is subscribed. */
  _stop?: Stop | undefined;
  /** The scope that has its listener. */
  _scope?: Scope | undefined;
  /** The flags and derived values to which it is subscribed. */
  _sources?: Source[] | undefined;
  /** Whether the diagnosis must skip it for now. A view that reads lazily first catches up. */
  _isUpdating?: () => boolean;
}

export interface ViewHooks extends Context {
  /** Installed by `diagnose`, and called whenever a view commits a reading. */
  _onShow?: ((view: View) => void) | undefined;
}
