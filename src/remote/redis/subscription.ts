// Keeps one channel subscribed, and opens it again whenever messages may have been lost. The clients
// reconnect. We only listen for gaps, and send a probe when we have heard nothing for a while.
import type { Stop } from "gargoyle-flags";
import { unref } from "../../internal/index.js";
import { decode, randomId } from "../message.js";
import type { Connection } from "./clients.js";
import { GapFinder, type Numberer } from "./numbering.js";
import { createRetry, within } from "./retry.js";
import type { Route } from "./route.js";

const ANSWER_TIME = 2000;
/** One to two times this. Any message ends the silence of all, so one probe serves the whole fleet. */
const SILENCE = 5000;

export interface Ends {
  name: string;
  publisher: Route;
  subscriber: Route;
  numberer: Numberer;
}

interface ProbeOutcome {
  isLost: boolean;
  wasPublished: boolean;
}

/** One connection's subscription. */
interface Home {
  connection: Connection;
  join(this: void): Promise<unknown>;
  leave: Stop;
}

/** Unsubscribes however long it takes: a client that failed to would subscribe again, for nobody. */
function unsubscribe(connection: Connection, name: string, listener: (text: string) => void): void {
  const retry = createRetry(async () => {
    if (!connection.isReady()) return connection.hasEnded();
    try {
      // Twice, as node-redis 4 may send the first across a reconnection, and then subscribe again.
      await connection.unsubscribe(name, listener);
      await connection.unsubscribe(name, listener);
      return true;
    } catch {
      return false;
    }
  });
  retry.now();
}

export class Subscription {
  #ends: Ends;
  #onText: (text: string) => void;
  #onOpen: () => void;
  #id = randomId();
  #gaps = new GapFinder();
  #retry = createRetry((isCurrent) => this.#tryToOpen(isCurrent));
  #home: Home | undefined;
  #stopWatching: Stop | undefined;
  #silence: ReturnType<typeof setTimeout> | undefined;
  /** Probes may overlap, and any that is heard answers them all. */
  #awaitedProbes = new Set<() => void>();
  /** Whether the receiving side may have missed something. */
  #mustCatchUp = true;
  /** Whether the clients' word that they are ready has proved wrong. */
  #mustProve = false;

  constructor(ends: Ends, onText: (text: string) => void, onOpen: () => void) {
    this.#ends = ends;
    this.#onText = onText;
    this.#onOpen = onOpen;
    this.#stopWatching = ends.publisher.choose()?.watch(this.#reopen);
    this.#retry.now();
  }

  /** Opens again after a failed send. If the publisher seemed ready, that takes a probe. */
  recover(seemedReady: boolean): void {
    this.#mustProve ||= seemedReady;
    this.#retry.later();
  }

  stop(): void {
    this.#retry.stop();
    this.#stopWatching?.();
    this.#home?.leave();
    this.#home = undefined;
    clearTimeout(this.#silence);
  }

  #reopen = (): void => {
    this.#mustCatchUp = true;
    this.#retry.now();
  };

  #catchUp(): void {
    this.#gaps.caughtUp();
    this.#onOpen();
  }

  #hear(text: string): void {
    const message = decode(text);
    this.#awaitSilence();
    if (message?.from === this.#id) for (const answer of this.#awaitedProbes) answer();
    const followsGap = message !== undefined && this.#gaps.followsGap(message);
    if (message?.flags.length !== 0) this.#onText(text);
    if (followsGap) this.#catchUp();
  }

  #awaitSilence(): void {
    clearTimeout(this.#silence);
    if (!this.#home) return;
    const doubt = (): void => {
      void this.#doubt();
    };
    this.#silence = unref(setTimeout(doubt, SILENCE * (1 + Math.random())));
  }

  async #doubt(): Promise<void> {
    if (this.#retry.isUnderWay()) return;
    // Twice, as the first may be late only because this process was busy.
    const isDeaf = (await this.#probe()).isLost && (await this.#probe()).isLost;
    if (!isDeaf) return this.#awaitSilence();
    this.#mustProve = true;
    this.#reopen();
  }

  /** Publishes a message with no flags, and waits to hear it. One that Redis refuses is not lost. */
  async #probe(): Promise<ProbeOutcome> {
    let answer = (): void => {};
    const heard = new Promise<void>((resolve) => {
      answer = resolve;
    });
    this.#awaitedProbes.add(answer);
    try {
      return await this.#publishProbe(heard);
    } finally {
      this.#awaitedProbes.delete(answer);
    }
  }

  async #publishProbe(heard: Promise<void>): Promise<ProbeOutcome> {
    const { name, publisher, numberer } = this.#ends;
    const text = numberer.empty(this.#id);
    const outcome = await publisher.ask(ANSWER_TIME, (connection) =>
      connection.publish(name, text),
    );
    if (outcome.kind === "refused") publisher.reportOnce(outcome.error);
    if (outcome.kind !== "done")
      return { isLost: outcome.kind === "unanswered", wasPublished: false };
    const isLost = await within(ANSWER_TIME, heard).then(
      () => false,
      () => true,
    );
    return { isLost, wasPublished: true };
  }

  #createHome(connection: Connection): Home {
    const { name } = this.#ends;
    let joining: Promise<unknown> | undefined;
    const listener = (text: string): void => {
      if (this.#home === home) this.#hear(text);
    };
    const stopWatching = connection.watch(this.#reopen);
    const home: Home = {
      connection,
      join() {
        joining = Promise.resolve(connection.subscribe(name, listener));
        return joining;
      },
      leave() {
        stopWatching();
        const end = (): void => unsubscribe(connection, name, listener);
        void joining?.then(end, end);
      },
    };
    return home;
  }

  async #join(): Promise<boolean> {
    const { subscriber } = this.#ends;
    const connection = subscriber.choose();
    if (!connection) return false;
    if (this.#home?.connection !== connection) {
      this.#home?.leave();
      this.#home = this.#createHome(connection);
      this.#mustCatchUp = true;
    }
    const outcome = await subscriber.ask(ANSWER_TIME, this.#home.join);
    if (outcome.kind === "refused") subscriber.reportOnce(outcome.error);
    if (outcome.kind === "unanswered") subscriber.giveUp(connection);
    return outcome.kind === "done";
  }

  async #tryToOpen(isCurrent: () => boolean): Promise<boolean> {
    const { publisher, subscriber, numberer } = this.#ends;
    if (!(await this.#join()) || !isCurrent() || !publisher.choose()?.isReady()) return false;
    if (this.#mustProve) {
      const { isLost, wasPublished } = await this.#probe();
      if (!isCurrent()) return false;
      if (isLost && wasPublished && this.#home) subscriber.giveUp(this.#home.connection);
      // A channel that may not publish still opens to catch up, but not just to fail a send again.
      if (isLost || (!wasPublished && !this.#mustCatchUp)) return false;
    }
    this.#mustProve = false;
    this.#mustCatchUp = false;
    this.#awaitSilence();
    numberer.repeat();
    this.#catchUp();
    return true;
  }
}
