import {
  getSession,
  type Flags,
  type RegisteredName,
  type Session,
  type Stop,
} from "gargoyle-flags";
import type { ReactiveController, ReactiveControllerHost } from "lit";
import { countOf, listen, valueOf, type WatchArguments } from "./shared.js";

/**
 * Updates its host when `flags` fire.
 *
 * @example
 * rows = new WatchController(this, "rows", () => store.rows);
 */
export class WatchController<
  Value = number,
  Name extends string = RegisteredName,
> implements ReactiveController {
  #session: Session;
  #flags: Flags<string>;
  #read: (() => Value) | undefined;
  #host: ReactiveControllerHost;
  #stop: Stop | undefined;
  /** The count at the host's last update. */
  #seen: number;
  #cache: { count: number; value: Value } | undefined;

  constructor(host: ReactiveControllerHost, ...[flags, read, given]: WatchArguments<Value, Name>) {
    this.#session = given ?? getSession();
    this.#flags = flags;
    this.#read = read;
    this.#host = host;
    this.#seen = countOf(this.#session, flags);
    host.addController(this);
  }

  /** A shallow copy of what `read` returns, or the count. */
  get value(): Value {
    const count = countOf(this.#session, this.#flags);
    if (this.#cache?.count !== count) {
      this.#cache = { count, value: valueOf(this.#session, this.#read, count) };
    }
    return this.#cache.value;
  }

  /** Called by Lit. Catches up with triggers made while detached. */
  hostConnected(): void {
    const update = (): void => this.#host.requestUpdate();
    const options = { sync: true, name: this.#session.ns("WatchController") };
    this.#stop = listen(this.#session, this.#flags, this.#seen, update, options);
  }

  /** Called by Lit. */
  hostDisconnected(): void {
    this.#stop?.();
  }

  /** Called by Lit before each render, for which `read` may use new properties of the host. */
  hostUpdate(): void {
    this.#seen = countOf(this.#session, this.#flags);
    this.#cache = undefined;
  }

  /** Called by Lit, which ignores a request made during the render, such as by a new child. */
  hostUpdated(): void {
    if (countOf(this.#session, this.#flags) > this.#seen) {
      queueMicrotask(() => this.#host.requestUpdate());
    }
  }
}
