import { type Flags, type RegisteredName, type Session, type Snapshot } from "gargoyle-flags";
import type { ReactiveController, ReactiveControllerHost } from "lit";
import { expire, isStale, soon, valueOf, type Query, type Reading } from "../internal/index.js";
import { checkRead, compareLater, takeSnapshotForRender } from "./shared/comparing.js";
import { checkFlags, hide, show, takeCopy, toQuery, type Take } from "./shared/view.js";
import {
  isAnyWaiting,
  render,
  runWaiting,
  type Manner as SharedManner,
  type WaitingView,
} from "./shared/waiting.js";

/** A session, or a function for one that comes later or changes, as from `@lit/context`. */
type GivenSession<Name extends string = string> =
  Session<Name> | (() => Session<Name> | undefined) | undefined;

/** A host, with what it has if it is a Lit element. */
interface Host extends ReactiveControllerHost {
  isUpdatePending?: boolean;
  performUpdate?(): void;
  parentNode?: Host | null;
  /** That of a shadow root. */
  host?: Host;
}

interface Manner extends SharedManner {
  update(host: Host): void;
}

/** Returns a function that gives the query as it is now. */
function toQueries(args: unknown[]): () => Query {
  const at = typeof args[0] === "function" ? 1 : 2;
  const given = args[at];
  if (typeof given !== "function") {
    const query = checkFlags(toQuery(args, () => "no provider"));
    return () => query;
  }
  const fallback = toQuery(args.slice(0, at), () => "no provider");
  return () => {
    const session = (given as () => Session | undefined)();
    if (session) return toQuery(args.slice(0, at), () => session);
    try {
      return checkFlags(fallback);
    } catch {
      // These are the flags of the session that is still to come.
      return { ...fallback, flags: [] };
    }
  };
}

function findUpdatingAncestor(host: Host): Host | undefined {
  const parent = host.parentNode ?? host.host;
  if (!parent || parent.isUpdatePending) return parent;
  return findUpdatingAncestor(parent);
}

class Controller implements ReactiveController {
  #host: Host;
  #query: () => Query;
  #take: Take;
  #view: WaitingView;
  #isConnected = false;
  /** From `hostUpdate` to `hostUpdated`. */
  #isRendering = false;
  /** What the host's last update read. */
  #rendered: Reading | undefined;

  constructor(manner: Manner, host: Host, args: unknown[]) {
    this.#host = host;
    this.#query = toQueries(args);
    this.#take = manner.take;
    this.#view = {
      _name: manner.name,
      _component: host,
      _sync: true,
      _render: () => manner.update(host),
      _notify: () => {
        if (this.#view._shown) expire(this.#view._shown);
        manner.onTrigger(this.#view);
      },
      _isUpdating: () => host.isUpdatePending === true,
    };
    host.addController(this);
  }

  protected get _valueNow(): unknown {
    const last = this.#view._last;
    // `willUpdate` comes before `hostUpdate`, when the properties that `read` uses are already new.
    const isBeforeRender = this.#host.isUpdatePending === true && !this.#isRendering;
    const isGood = last && !last._failed && !isStale(last) && !isBeforeRender;
    return valueOf(isGood ? last : this.#read());
  }

  /** Lit updates each element apart, so a view that fails keeps its value while it may be removed. */
  #read(): Reading {
    const reading = this.#take(this.#view, this.#query());
    if (!reading._failed || !this.#rendered || this.#rendered._failed) return reading;
    if (!this.#isConnected) return this.#rendered;
    const ancestor = findUpdatingAncestor(this.#host);
    if (!ancestor && !isAnyWaiting()) return reading;
    const retry = (): void => this.#host.requestUpdate();
    void Promise.resolve(ancestor?.updateComplete).then(retry, retry);
    return this.#rendered;
  }

  /** Called by Lit. Catches up with triggers made while detached. */
  hostConnected(): void {
    this.#isConnected = true;
    // Its first update may be refused by `shouldUpdate`, until a trigger comes.
    this.#rendered ??= this.#read();
    show(this.#view, this.#rendered);
  }

  /** Called by Lit. */
  hostDisconnected(): void {
    this.#isConnected = false;
    hide(this.#view);
  }

  /** Called by Lit before each render, for which `read` may use new properties of the host. */
  hostUpdate(): void {
    const reading = this.#read();
    const isPostponed = reading !== this.#view._last;
    this.#isRendering = true;
    this.#rendered = reading;
    if (this.#isConnected && !isPostponed) show(this.#view, reading);
  }

  /** Called by Lit, which ignores a request made during the render, such as by a new child. */
  hostUpdated(): void {
    this.#isRendering = false;
    const rendered = this.#rendered;
    const isBehind = rendered && rendered === this.#view._shown && isStale(rendered);
    const isPostponed = this.#view._last?._failed === true;
    if (isBehind && !isPostponed) void Promise.resolve().then(() => this.#host.requestUpdate());
  }
}

const WATCH: Manner = {
  name: "WatchController",
  take: takeCopy,
  onTrigger: render,
  update: (host) => host.requestUpdate(),
};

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
    super(WATCH, host, args);
  }

  /** A shallow copy of what `read` returns, or the count. */
  get value(): Value {
    return this._valueNow as Value;
  }
}

/** Updates now, or `updateComplete` would resolve first. */
function updateAtOnce(host: Host): void {
  // One that is due anyway may have to wait for its first connection, or for its parent.
  const mustWait = host.isUpdatePending === true || findUpdatingAncestor(host) !== undefined;
  host.requestUpdate();
  if (!mustWait) host.performUpdate?.();
}

const SNAPSHOT: Manner = {
  name: "SnapshotController",
  take: takeSnapshotForRender,
  onTrigger: (view) => compareLater(view, () => soon(runWaiting)),
  update: updateAtOnce,
};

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
    super(SNAPSHOT, host, checkRead(args));
  }

  /** A snapshot of what `read` returns. */
  get value(): Snapshot<Value> {
    return this._valueNow as Snapshot<Value>;
  }
}
