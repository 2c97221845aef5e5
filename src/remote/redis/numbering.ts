// Telling that a message was lost, whatever the cause. Each message says how many its channel has
// sent before it, and how long ago the last of them was. Earlier releases ignore these keys.
import type { Stop } from "gargoyle-flags";
import { startTimer } from "../../internal/index.js";
import { decode, encode, fits, randomId, type Message } from "../message.js";

/** After its last message, a sender repeats its count this many milliseconds apart. */
const REPEAT_DELAYS = [1000, 3000, 8000, 16_000];
const MAX_SENDERS = 1000;

export class Numberer {
  #link = randomId();
  #last = { count: 0, at: 0 };
  #stopTimer: Stop | undefined;
  #publish: (text: string) => void;

  constructor(publish: (text: string) => void) {
    this.#publish = publish;
  }

  /** A message with no flags, which fires nothing. */
  empty(from = this.#link): string {
    return this.#stamp({ from, flags: [] });
  }

  /** Counts a bridge's message. `undo` is for one that Redis refused, and so nobody can miss. */
  number(text: string): { text: string; undo(this: void): void } {
    const message = decode(text);
    const stamped = message?.flags.length ? this.#stamp(message) : undefined;
    if (!stamped || !fits(stamped)) return { text, undo() {} };
    const before = this.#last;
    const own = { count: before.count + 1, at: performance.now() };
    this.#last = own;
    this.repeat();
    const undo = (): void => {
      if (this.#last === own) this.#last = before;
    };
    return { text: stamped, undo };
  }

  /** Starts the repeats anew, for those who missed the last message. */
  repeat([delay, ...later] = REPEAT_DELAYS): void {
    this.#stopTimer?.();
    if (delay === undefined || this.#last.count === 0) return;
    const repeatNow = (): void => {
      this.#publish(this.empty());
      this.repeat(later);
    };
    this.#stopTimer = startTimer(delay, repeatNow);
  }

  #stamp(message: Message): string {
    const { count, at } = this.#last;
    const age = count === 0 ? 0 : Math.ceil(performance.now() - at);
    return encode({ ...message, position: { link: this.#link, sent: count, age } });
  }
}

export class GapFinder {
  /** By sender, the one heard longest ago first. */
  #senders = new Map<string, { count: number; heardAt: number }>();
  /** What was sent before these times is made good, or was heard from a sender that we forgot. */
  #caughtUpAt = Infinity;
  #forgottenUpTo = -Infinity;

  caughtUp(): void {
    this.#caughtUpAt = performance.now();
  }

  /** Takes note of `message`, and returns whether one before it was lost since the last catch-up. */
  followsGap({ position, flags }: Message): boolean {
    if (!position) return false;
    const { link, sent, age } = position;
    const now = performance.now();
    const known = this.#senders.get(link);
    const count = Math.max(known?.count ?? 0, flags.length > 0 ? sent + 1 : sent);
    this.#senders.delete(link);
    this.#senders.set(link, { count, heardAt: now });
    const horizon = known ? this.#caughtUpAt : Math.max(this.#caughtUpAt, this.#forgottenUpTo);
    this.#forgetOldest();
    return sent > (known?.count ?? 0) && now - age > horizon;
  }

  #forgetOldest(): void {
    for (const [link, { heardAt }] of this.#senders) {
      if (this.#senders.size <= MAX_SENDERS) return;
      this.#senders.delete(link);
      this.#forgottenUpTo = heardAt;
    }
  }
}
