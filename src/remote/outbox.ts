// Holds flags until a channel has taken them. As a set, it cannot outgrow the list of flags.
import type { Stop } from "gargoyle-flags";
import { startTimer } from "../internal/index.js";
import type { Transport } from "./transport.js";
import { encode } from "./message.js";

const DRAIN_CHECK = 50;

export class Outbox {
  #held = new Set<string>();
  #opens = 0;
  #failedSinceOpen = false;
  #closed = false;
  #stopTimer: Stop | undefined;
  #transport: Transport;
  #from: string;
  #onError: (error: unknown) => void;

  constructor(transport: Transport, from: string, onError: (error: unknown) => void) {
    this.#transport = transport;
    this.#from = from;
    this.#onError = onError;
  }

  /** Sends `flags` with all that is held, in one message, if the channel is up. */
  send(flags: string[]): void {
    for (const flag of flags) this.#held.add(flag);
    if (this.#closed || !this.#held.size || !this.#transport.isUp(this.#failedSinceOpen)) return;
    if (this.#transport.isFull?.()) this.#sendLater();
    else void this.#transmit([...this.#held]);
  }

  #sendLater(): void {
    const retry = (): void => {
      this.#stopTimer = undefined;
      this.send([]);
    };
    this.#stopTimer ??= startTimer(DRAIN_CHECK, retry);
  }

  opened(): void {
    this.#opens++;
    this.#failedSinceOpen = false;
    this.send([]);
  }

  close(): void {
    this.#closed = true;
    this.#stopTimer?.();
  }

  async #transmit(flags: string[]): Promise<void> {
    const opensBefore = this.#opens;
    this.#held.clear();
    try {
      await this.#transport.send?.(encode({ from: this.#from, flags }));
    } catch (error) {
      for (const flag of flags) this.#held.add(flag);
      // A failure of an earlier connection says nothing about the present one.
      if (opensBefore === this.#opens) this.#failedSinceOpen = true;
      else this.send([]);
      this.#onError(error);
    }
  }
}
