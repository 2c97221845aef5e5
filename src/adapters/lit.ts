import { getSession, type RegisteredName } from "gargoyle-flags";
import type { ReactiveController, ReactiveControllerHost } from "lit";
import { isStale, type Query, type Reading, type View } from "../internal/index.js";
import { checkFlags, hide, show, take, toQuery, valueOf } from "./shared/view.js";
import type { ReadArguments, WatchArguments } from "./shared/view.js";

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
> implements ReactiveController {
  #query: Query;
  #view: View;
  #isConnected = false;
  /** What the host's last update read. */
  #rendered: Reading | undefined;

  constructor(host: ReactiveControllerHost, ...args: ReadArguments<Value>);
  constructor(host: ReactiveControllerHost, ...args: WatchArguments<Value, Name>);
  constructor(host: ReactiveControllerHost & { isUpdatePending?: boolean }, ...args: unknown[]) {
    this.#query = checkFlags(toQuery(args, getSession));
    this.#view = {
      _name: "WatchController",
      _sync: true,
      _notify: () => host.requestUpdate(),
      _isUpdating: () => host.isUpdatePending,
    };
    host.addController(this);
  }

  /** A shallow copy of what `read` returns, or the count. */
  get value(): Value {
    const last = this.#view._last;
    return valueOf(last && !isStale(last) ? last : take(this.#view, this.#query));
  }

  /** Called by Lit. Catches up with triggers made while detached. */
  hostConnected(): void {
    this.#isConnected = true;
    // Its first update may be refused by `shouldUpdate`, until a trigger comes.
    show(this.#view, (this.#rendered ??= take(this.#view, this.#query)));
  }

  /** Called by Lit. */
  hostDisconnected(): void {
    this.#isConnected = false;
    hide(this.#view);
  }

  /** Called by Lit before each render, for which `read` may use new properties of the host. */
  hostUpdate(): void {
    this.#rendered = take(this.#view, this.#query);
    if (this.#isConnected) show(this.#view, this.#rendered);
  }

  /** Called by Lit, which ignores a request made during the render, such as by a new child. */
  hostUpdated(): void {
    if (isStale(this.#rendered!)) void Promise.resolve().then(this.#view._notify);
  }
}
