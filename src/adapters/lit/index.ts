import type { Flags, RegisteredName, Session, Snapshot } from "gargoyle-flags";
import type { ReactiveControllerHost } from "lit";
import { SNAPSHOT, WATCH } from "../shared/kinds.js";
import { Controller } from "./controller.js";
import { compareLater, makeUpdateCompleteWait } from "./host.js";

/** A session, or a function for one that comes later or changes, as from `@lit/context`. */
type GivenSession<Name extends string = string> =
  Session<Name> | (() => Session<Name> | undefined) | undefined;

/**
 * Updates its host when `flags` fire, or what `read` watched.
 *
 * @example
 * total = new WatchController(this, cart.total);
 * rows = new WatchController(this, "rows", () => store.rows);
 */
export class WatchController<
  Value = number,
  Name extends string = RegisteredName,
> extends Controller {
  constructor(host: ReactiveControllerHost, read: () => Value, session?: GivenSession);
  constructor(
    host: ReactiveControllerHost,
    flags: Flags<NoInfer<Name>>,
    read?: () => Value,
    session?: GivenSession<Name>,
  );
  constructor(host: ReactiveControllerHost, ...args: unknown[]) {
    super("WatchController", WATCH, host, args, () => host.requestUpdate());
  }

  /** A shallow copy of what `read` returns, or the count. */
  get value(): Value {
    return this._valueNow as Value;
  }
}

/**
 * Updates its host when `flags` fire, or what `read` watched, and only if the contents have changed.
 *
 * @example
 * total = new SnapshotController(this, cart.total);
 * rows = new SnapshotController(this, "rows", () => store.rows);
 */
export class SnapshotController<Value, Name extends string = RegisteredName> extends Controller {
  constructor(host: ReactiveControllerHost, read: () => Value, session?: GivenSession);
  constructor(
    host: ReactiveControllerHost,
    flags: Flags<NoInfer<Name>>,
    read: () => Value,
    session?: GivenSession<Name>,
  );
  constructor(host: ReactiveControllerHost, ...args: unknown[]) {
    super("SnapshotController", SNAPSHOT, host, args, (view) => compareLater(host, view));
    makeUpdateCompleteWait(host);
  }

  /** A snapshot of what `read` returns. */
  get value(): Snapshot<Value> {
    return this._valueNow as Snapshot<Value>;
  }
}
