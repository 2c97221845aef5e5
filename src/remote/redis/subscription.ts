// Keeps one channel subscribed, and says when messages get through again. The clients reconnect.
import type { Stop } from "gargoyle-flags";
import { encode } from "../message.js";
import type { Connection, Route } from "./clients.js";
import { createRetry, Timeout, within } from "./retry.js";

const ANSWER_TIME = 2000;

export interface Ends {
  name: string;
  publisher: Route;
  subscriber: Route;
  /** Takes the refusal of a subscription. */
  onRefused(error: unknown): void;
}

export interface Subscription {
  /** Opens again after a failed send. After a refusal, that is once Redis takes a message. */
  recover(wasRefused: boolean): void;
  stop: Stop;
}

/** Unsubscribes however long it takes: a client that failed to would subscribe again, for nobody. */
function leave(connection: Connection, name: string, listener: (text: string) => void): void {
  const retry = createRetry(async (isCurrent) => {
    try {
      await connection.unsubscribe(name, listener);
    } catch {
      // One that is down will say when it is back.
      return !connection.isReady();
    }
    // Across a reconnection, node-redis 4 sends this first and then subscribes again.
    if (isCurrent() && connection.isReady()) {
      retry.stop();
      stopWatching();
    }
    return true;
  });
  // A connection that stays up needs no wait for its return, and is left with no listener for that.
  let stopWatching = connection.watchLoss(awaitReturn);
  function awaitReturn(): void {
    stopWatching();
    stopWatching = connection.watch(retry.now);
    retry.now();
  }
  if (connection.isReady()) retry.now();
  else awaitReturn();
}

export function subscribe(
  ends: Ends,
  onText: (text: string) => void,
  onOpen: () => void,
): Subscription {
  const { name } = ends;
  // A message with no flags, which every bridge ignores.
  const probe = encode({ from: Math.random().toString(36).slice(2), flags: [] });
  let onProbe = (): void => {};
  let mustPublish = false;
  let wasRefused = false;
  let home: { connection: Connection; join(): Promise<unknown>; end: Stop } | undefined;

  function moveTo(connection: Connection): NonNullable<typeof home> {
    let hasEnded = false;
    let joining: Promise<unknown> | undefined;
    const listener = (text: string): void => {
      if (text === probe) onProbe();
      else if (!hasEnded) onText(text);
    };
    const stopWatching = connection.watch(retry.now);
    return {
      connection,
      join() {
        joining = Promise.resolve(connection.subscribe(name, listener));
        return joining;
      },
      end() {
        hasEnded = true;
        stopWatching();
        const unsubscribe = (): void => leave(connection, name, listener);
        void joining?.then(unsubscribe, unsubscribe);
      },
    };
  }

  async function isSubscribed(): Promise<boolean> {
    const connection = home?.connection.isReady() ? home.connection : ends.subscriber();
    if (connection && connection !== home?.connection) {
      home?.end();
      home = moveTo(connection);
    }
    if (!home?.connection.isReady()) return false;
    try {
      await within(ANSWER_TIME, home.join());
      wasRefused = false;
      return true;
    } catch (error) {
      if (wasRefused || error instanceof Timeout || !home?.connection.isReady()) return false;
      wasRefused = true;
      ends.onRefused(error);
      return false;
    }
  }

  async function canPublish(): Promise<boolean> {
    const connection = ends.publisher();
    if (!connection?.isReady()) return false;
    if (!mustPublish && !connection.needsProof && !home?.connection.needsProof) return true;
    const heard = new Promise<void>((resolve) => {
      onProbe = resolve;
    });
    return within(ANSWER_TIME, Promise.all([connection.publish(name, probe), heard])).then(
      () => true,
      () => false,
    );
  }

  const retry = createRetry(async (isCurrent) => {
    if (!(await isSubscribed()) || !isCurrent() || !(await canPublish()) || !isCurrent())
      return false;
    mustPublish = false;
    onOpen();
    return true;
  });
  const stopWatchingPublisher = ends.publisher()?.watch(retry.now);
  retry.now();

  return {
    recover(isAfterRefusal) {
      mustPublish ||= isAfterRefusal;
      retry.later();
    },
    stop() {
      retry.stop();
      stopWatchingPublisher?.();
      home?.end();
      home = undefined;
    },
  };
}
