import { check, checkString } from "../internal/index.js";
import type { CustomChannel } from "./channel.js";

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

function checkClient(client: RedisClient | undefined, argument: string): void {
  const isClient = typeof client?.isReady === "boolean" && typeof client.publish === "function";
  check(isClient, argument, "a node-redis client");
}

/**
 * Makes a channel for `bridge` out of Redis pub/sub. The caller connects and closes both clients,
 * and listens to their `"error"` events. They reconnect and resubscribe by themselves.
 *
 * @example
 * bridge(session, redisChannel(publisher, subscriber, "app"), ["rows"]);
 */
export function redisChannel(
  publisher: RedisClient,
  subscriber: RedisClient,
  name: string,
): CustomChannel {
  checkClient(publisher, "publisher");
  checkClient(subscriber, "subscriber");
  check(
    publisher !== subscriber,
    "subscriber",
    "a client of its own, such as publisher.duplicate()",
  );
  checkString(name, "name");

  return {
    send(text) {
      // The client's offline queue would grow with every message. The bridge holds a set instead.
      if (!publisher.isReady)
        throw new Error(`Redis is not connected, so "${name}" holds its flags`);
      return publisher.publish(name, text);
    },

    subscribe(onText, onOpen) {
      let state: "unsubscribed" | "subscribing" | "subscribed" = "unsubscribed";
      let stopped = false;
      const listener = (text: string): void => {
        if (!stopped) onText(text);
      };
      // This fails only when the connection has closed, which ends the subscription too.
      const unsubscribe = (): void => void subscriber.unsubscribe(name, listener).catch(() => {});

      async function subscribe(): Promise<void> {
        state = "subscribing";
        try {
          await subscriber.subscribe(name, listener);
        } catch (error) {
          state = "unsubscribed";
          if (!stopped) subscriber.emit("error", error);
          return;
        }
        state = "subscribed";
        if (stopped) unsubscribe();
        else onReady();
      }

      // After a reconnection, the subscriber is ready only once it has resubscribed.
      function onReady(): void {
        if (!subscriber.isReady) return;
        if (state === "unsubscribed") void subscribe();
        else if (state === "subscribed" && publisher.isReady) onOpen();
      }

      publisher.on("ready", onReady);
      subscriber.on("ready", onReady);
      onReady();
      return () => {
        stopped = true;
        publisher.off("ready", onReady);
        subscriber.off("ready", onReady);
        if (state === "subscribed") unsubscribe();
      };
    },
  };
}
