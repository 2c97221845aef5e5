import { check, checkString } from "../../internal/index.js";
import type { CustomChannel } from "../channel.js";
import { toRoute } from "./clients.js";
import { subscribe, type Ends, type Subscription } from "./subscription.js";
import { within } from "./retry.js";

/** The part of a node-redis client that a channel uses. */
export interface RedisClient {
  readonly isReady: boolean;
  publish(channel: string, message: string): Promise<unknown>;
  subscribe(channel: string, listener: (message: string) => void): Promise<unknown>;
  unsubscribe(channel: string, listener: (message: string) => void): Promise<unknown>;
  on(event: "ready", listener: () => void): unknown;
  off(event: "ready", listener: () => void): unknown;
  emit(event: "error", error: unknown): unknown;
}

/** A node-redis client, cluster or sentinel, or an ioredis client or cluster. */
type AnyClient =
  | RedisClient
  | (Pick<RedisClient, "publish" | "emit"> &
      ({ readonly status: string } | { readonly isOpen: boolean }));

const SEND_TIME = 5000;

/**
 * Makes a channel for `bridge` out of Redis pub/sub, with clients of node-redis or ioredis. The
 * caller connects and closes both, and listens to their `"error"` events.
 *
 * @example
 * bridge(session, redisChannel(publisher, subscriber, "app"), ["rows"]);
 */
export function redisChannel(
  publisher: AnyClient,
  subscriber: AnyClient,
  name: string,
): CustomChannel {
  const ends: Ends = {
    name,
    publisher: toRoute(publisher, "publisher"),
    subscriber: toRoute(subscriber, "subscriber"),
    onRefused: (error) => subscriber.emit("error", error),
  };
  check(
    publisher !== subscriber,
    "subscriber",
    "a client of its own, such as publisher.duplicate()",
  );
  checkString(name, "name");
  const subscriptions = new Set<Subscription>();

  function recover(error: unknown, wasRefused: boolean): never {
    for (const each of subscriptions) each.recover(wasRefused);
    throw error;
  }

  return {
    send(text) {
      const connection = ends.publisher();
      // The client's offline queue would grow with every message. The bridge holds a set instead.
      if (!connection?.isReady()) {
        return recover(new Error(`Redis is not connected, so "${name}" holds its flags`), false);
      }
      const sent = Promise.resolve(connection.publish(name, text));
      return (connection.needsProof ? within(SEND_TIME, sent) : sent).catch((error: unknown) =>
        recover(error, true),
      );
    },

    subscribe(onText, onOpen) {
      const subscription = subscribe(ends, onText, onOpen);
      subscriptions.add(subscription);
      return () => {
        subscriptions.delete(subscription);
        subscription.stop();
      };
    },
  };
}
