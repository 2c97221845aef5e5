// What the adapters know of each view, which `diagnose` reads too. It may be of another release.
import type { Context } from "../core/context.js";
import type { Scope, Source } from "../core/nodes.js";
import type { Flags, Stop } from "../core/types.js";
import type { Collected } from "./collect.js";

/** What a view asks for. */
export interface Query {
  session: Scope;
  /** Whose end stops its listener. In 0.3.0 and before, that is `session`. */
  owner: Scope;
  /** Only a listed view may have none. */
  read: (() => unknown) | undefined;
  /** Whether it follows `flags`, and not what `read` watches. */
  isListed: boolean;
  flags: Flags<string>;
}

/** One answer to a query. Its value is the copy that the framework gets. */
export interface Reading extends Collected {
  _query: Query;
  /** The context's `_version` when its value was read. 0.2.0 has none. */
  _takenAt?: number | undefined;
  /** The query as 0.2.0 writes and reads it. Set only while a `diagnose` runs. */
  _queryAsList?: [session: Scope, read: Query["read"], flags?: Flags<string>];
}

/** What a listener of the adapters tells of its triggers: one view, or a group of them. */
export interface Hearer {
  _name: string;
  _sync: boolean;
  /** Called at each trigger, which may be many times before the next render. */
  _notify(): void;
  /** Only a group has these. */
  _views?: Set<View>;
}

/** One call of an adapter's watch function, for as long as its component lives. */
export interface View extends Hearer {
  /** For the diagnosis: its component's function, options or element, or an error with its stack. */
  _component?: unknown;
  /** Shares a listener with other views. Returns nothing if it needs one of its own. */
  _joinGroup?(reading: Reading): Stop | undefined;
  /** The newest reading, which may be of a render that is never committed. */
  _last?: Reading | undefined;
  /** The reading that it follows. */
  _shown?: Reading | undefined;
  /** Set while it listens. */
  _stop?: Stop | undefined;
  /** Where it listens, and to what. */
  _scope?: Scope | undefined;
  _sources?: Source[] | undefined;
  /** Brings a lazy view up to date with its props, or says that it is due to update or is put aside. */
  _isUpdating?: () => boolean;
}

export interface ViewHooks extends Context {
  /** Installed by `diagnose`, and called whenever a view commits to a reading. */
  _onShow?: ((view: View) => void) | undefined;
}
