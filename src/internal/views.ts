// What the adapters know of each view, which `diagnose` reads too.
import type { Context } from "../core/context.js";
import type { Scope } from "../core/nodes.js";
import type { Flags, Stop } from "../core/types.js";
import type { Collected } from "./collect.js";

/** What a view asks for: only the listed form has flags, and only it may lack a `read`. */
export type Query = [scope: Scope, read: (() => unknown) | undefined, flags?: Flags<string>];

/** One answer to a query. Its value is the copy that the framework gets. */
export interface Reading extends Collected {
  _query: Query;
}

/** One call of an adapter's watch function, for as long as its component lives. */
export interface View {
  _name: string;
  _sync: boolean;
  /** Asks the framework for a new render. It may be called many times before that render. */
  _notify?: () => void;
  /** The newest reading, which may be of a render that is never committed. */
  _last?: Reading;
  /** The reading that it follows. */
  _shown?: Reading;
  /** Set while it listens. */
  _stop?: Stop | undefined;
  /** Brings a lazy view up to date with its props, or returns true if the framework is about to. */
  _isUpdating?: () => unknown;
}

export interface ViewHooks extends Context {
  /** Installed by `diagnose`, and called whenever a view commits to a reading. */
  _onShow?: ((view: View) => void) | undefined;
}
