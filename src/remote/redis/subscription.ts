// Keeps one channel subscribed, and tells the bridge to catch up whenever messages may have been lost.
// The clients reconnect by themselves. This file looks for gaps in the senders' numbers, and after a
// silence it publishes a probe: a message with no flags, which a working subscription hears.
import type { Stop } from "gargoyle-flags";
import { startTimer } from "../../internal/index.js";
import { decode, randomId } from "../message.js";
import type { Connection } from "./clients.js";
import { GapFinder, type Numberer } from "./numbering.js";
import { createRetry, within } from "./retry.js";
import type { Route } from "./route.js";

/** How many milliseconds Redis has to answer a command, and a probe has to arrive. */
const ANSWER_TIME = 2000;
/** A probe goes out after 5 to 10 s of silence. All subscribers hear it, so one serves them all. */
const MIN_SILENCE = 5000;

/** What the subscriptions of one channel share. */
export interface ChannelParts {
  name: string;
  publisher: Route;
  subscriber: Route;
  numberer: Numberer;
}

interface ProbeOutcome {
  isLost: boolean;
  wasPublished: boolean;
}

/** A cluster has several connections, and the channel is subscribed on one of them at a time. */
interface ConnectionSubscription {
  connection: Connection;
  subscribe(this: void): Promise<unknown>;
  end: Stop;
}

interface Signal {
  promise: Promise<void>;
  resolve(this: void): void;
}

function createSignal(): Signal {
  let resolve = (): void => {};
  const promise = new Promise<void>((resolvePromise) => {
    resolve = resolvePromise;
  });
  return { promise, resolve };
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
  #parts: ChannelParts;
  #onText: (text: string) => void;
  #onOpen: () => void;
  #id = randomId();
  #gaps = new GapFinder();
  #retry = createRetry((isCurrent) => this.#tryToOpen(isCurrent));
  #current: ConnectionSubscription | undefined;
  #stopWatchingPublisher: Stop | undefined;
  #stopSilenceTimer: Stop | undefined;
  /** Probes may overlap, and any that is heard answers all that are waiting. */
  #probeHeard: Signal | undefined;
  /** Whether the receiving side may have missed something. */
  #mustCatchUp = true;
  /** Set once a client has failed although it said that it was ready. Only a probe clears it. */
  #needsProbe = false;

  constructor(parts: ChannelParts, onText: (text: string) => void, onOpen: () => void) {
    this.#parts = parts;
    this.#onText = onText;
    this.#onOpen = onOpen;
    this.#stopWatchingPublisher = parts.publisher.choose()?.watch(this.#reopen);
    this.#retry.now();
  }

  /** Opens again after a failed send. If the publisher seemed ready, that takes a probe. */
  recover(seemedReady: boolean): void {
    this.#needsProbe ||= seemedReady;
    this.#retry.later();
  }

  stop(): void {
    this.#retry.stop();
    this.#stopWatchingPublisher?.();
    this.#current?.end();
    this.#current = undefined;
    this.#stopSilenceTimer?.();
  }

  #reopen = (): void => {
    this.#mustCatchUp = true;
    this.#retry.now();
  };

  #catchUp(): void {
    this.#gaps.caughtUp();
    this.#onOpen();
  }

  #onMessage(text: string): void {
    const message = decode(text);
    this.#restartSilenceTimer();
    if (message?.from === this.#id) {
      this.#probeHeard?.resolve();
      this.#probeHeard = undefined;
    }
    const followsGap = message !== undefined && this.#gaps.followsGap(message);
    if (message?.flags.length !== 0) this.#onText(text);
    if (followsGap) this.#catchUp();
  }

  #restartSilenceTimer(): void {
    this.#stopSilenceTimer?.();
    if (!this.#current) return;
    const probe = (): void => {
      void this.#probeAfterSilence();
    };
    this.#stopSilenceTimer = startTimer(MIN_SILENCE * (1 + Math.random()), probe);
  }

  async #probeAfterSilence(): Promise<void> {
    if (this.#retry.isUnderWay()) return;
    // Twice, as the first may be late only because this process was busy.
    const isDeaf = (await this.#probe()).isLost && (await this.#probe()).isLost;
    if (!isDeaf) return this.#restartSilenceTimer();
    this.#needsProbe = true;
    this.#reopen();
  }

  /** Publishes a message with no flags, and waits to hear it. One that Redis refuses is not lost. */
  async #probe(): Promise<ProbeOutcome> {
    this.#probeHeard ??= createSignal();
    const heard = this.#probeHeard.promise;
    const { name, publisher, numberer } = this.#parts;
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

  #createSubscriptionOn(connection: Connection): ConnectionSubscription {
    const { name } = this.#parts;
    let subscribing: Promise<unknown> | undefined;
    const listener = (text: string): void => {
      if (this.#current === created) this.#onMessage(text);
    };
    const stopWatching = connection.watch(this.#reopen);
    const created: ConnectionSubscription = {
      connection,
      subscribe() {
        subscribing = Promise.resolve(connection.subscribe(name, listener));
        return subscribing;
      },
      end() {
        stopWatching();
        const undo = (): void => unsubscribe(connection, name, listener);
        void subscribing?.then(undo, undo);
      },
    };
    return created;
  }

  async #subscribe(): Promise<boolean> {
    const { subscriber } = this.#parts;
    const connection = subscriber.choose();
    if (!connection) return false;
    if (this.#current?.connection !== connection) {
      this.#current?.end();
      this.#current = this.#createSubscriptionOn(connection);
      this.#mustCatchUp = true;
    }
    const outcome = await subscriber.ask(ANSWER_TIME, this.#current.subscribe);
    if (outcome.kind === "refused") subscriber.reportOnce(outcome.error);
    if (outcome.kind === "unanswered") subscriber.giveUp(connection);
    return outcome.kind === "done";
  }

  async #tryToOpen(isCurrent: () => boolean): Promise<boolean> {
    const { publisher, subscriber, numberer } = this.#parts;
    if (!(await this.#subscribe()) || !isCurrent() || !publisher.choose()?.isReady()) return false;
    if (this.#needsProbe) {
      const { isLost, wasPublished } = await this.#probe();
      if (!isCurrent()) return false;
      if (isLost && wasPublished && this.#current) subscriber.giveUp(this.#current.connection);
      // A channel that may not publish still opens to catch up, but not just to fail a send again.
      if (isLost || (!wasPublished && !this.#mustCatchUp)) return false;
    }
    this.#needsProbe = false;
    this.#mustCatchUp = false;
    this.#restartSilenceTimer();
    numberer.repeat();
    this.#catchUp();
    return true;
  }
}
