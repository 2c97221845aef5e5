// The sessions that a diagnosis covers. It keeps none alive.
import type { Stop } from "gargoyle-flags";
import type { Scope } from "../../internal/index.js";
import { WeakList } from "../weak-list.js";

/** Listens to each session that it is given once, until it is stopped. */
export class Followed {
  #roots = new WeakList<Scope>();
  #stops = new WeakMap<Scope, Stop[]>();
  #listen: (root: Scope) => Stop[];

  constructor(listen: (root: Scope) => Stop[]) {
    this.#listen = listen;
  }

  has(root: Scope): boolean {
    return this.#stops.has(root);
  }

  add(root: Scope): void {
    if (this.#stops.has(root) || root.disposed) return;
    this.#roots.add(root);
    this.#stops.set(root, this.#listen(root));
  }

  /** Forgets the sessions that have been collected or disposed. */
  sweep(): void {
    for (const root of this.#roots) if (root.disposed) this.#roots.delete(root);
  }

  stop(): void {
    for (const root of this.#roots) for (const stop of this.#stops.get(root) ?? []) stop();
  }
}
