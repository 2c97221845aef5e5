// Which triggers a bridge has yet to send. Counting tells a received trigger from a local one,
// whatever listeners do or throw meanwhile.
import type { Flag } from "../internal/index.js";

export type NamedFlags = Map<string, Flag>;

export class Ledger {
  #outgoing: NamedFlags;
  #incoming: NamedFlags;
  #relays: boolean;
  #receivedHere = new Map<Flag, number>();
  #accounted = new Map<string, number>();

  constructor(outgoing: NamedFlags, incoming: NamedFlags, relays: boolean) {
    this.#outgoing = outgoing;
    this.#incoming = incoming;
    this.#relays = relays;
    // What fired before the bridge was made is no news.
    this.takeNews();
  }

  /** Returns the names that a peer may fire, and counts one received trigger of each. */
  admit(names: Iterable<string>): string[] {
    const admitted: string[] = [];
    for (const name of new Set(names)) {
      const flag = this.#incoming.get(name);
      if (!flag) continue;
      flag._received = (flag._received ?? 0) + 1;
      this.#receivedHere.set(flag, (this.#receivedHere.get(flag) ?? 0) + 1);
      admitted.push(name);
    }
    return admitted;
  }

  /** Returns the names with a trigger to send since the last call. */
  takeNews(): string[] {
    const news: string[] = [];
    for (const [name, flag] of this.#outgoing) {
      const withheld = this.#relays ? this.#receivedHere.get(flag) : flag._received;
      const sendable = flag._count - (withheld ?? 0);
      if (sendable !== this.#accounted.get(name)) news.push(name);
      this.#accounted.set(name, sendable);
    }
    return news;
  }
}
