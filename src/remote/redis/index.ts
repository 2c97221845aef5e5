import { check, checkString } from "../../internal/index.js";
import type { CustomChannel } from "../channel.js";
import { Numberer } from "./numbering.js";
import { Route, type Outcome } from "./route.js";
import { Subscription, type ChannelParts } from "./subscription.js";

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
  const parts: ChannelParts = {
    name,
    publisher: new Route(publisher, "publisher"),
    subscriber: new Route(subscriber, "subscriber"),
    // A repeat that fails is made good when the channel opens again.
    numberer: new Numberer((text) => {
      void publish(text);
    }),
  };
  check(
    publisher !== subscriber,
    "subscriber",
    "a client of its own, such as publisher.duplicate()",
  );
  checkString(name, "name");
  const subscriptions = new Set<Subscription>();

  function publish(text: string): Promise<Outcome> {
    return parts.publisher.ask(SEND_TIME, (connection) => connection.publish(name, text));
  }

  function fail(error: unknown, seemedReady: boolean): never {
    for (const each of subscriptions) each.recover(seemedReady);
    throw error;
  }

  async function sendNumbered(given: string): Promise<unknown> {
    const { text, undo } = parts.numberer.number(given);
    const outcome = await publish(text);
    if (outcome.kind === "done") return outcome.result;
    if (outcome.kind === "refused") {
      undo();
      parts.publisher.markReported();
    }
    return fail(outcome.error, true);
  }

  return {
    send(text) {
      // The client's offline queue would grow with every message. The bridge holds a set instead.
      if (parts.publisher.choose()?.isReady()) return sendNumbered(text);
      const message = `Redis is not connected, so the channel "${name}" holds its flags until it is.`;
      return fail(new Error(message), false);
    },

    subscribe(onText, onOpen) {
      const subscription = new Subscription(parts, onText, onOpen);
      subscriptions.add(subscription);
      return () => {
        subscriptions.delete(subscription);
        subscription.stop();
      };
    },
  };
}
