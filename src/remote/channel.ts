// One shape for every kind of channel.
import type { Stop } from "gargoyle-flags";
import { check } from "../internal/index.js";

/** A channel of your own. It is down from a `send` that throws or rejects until its next `onOpen`. */
export interface CustomChannel {
  /** Sends one message. It may be async. */
  send(text: string): unknown;
  /** Calls `onText` with each message and `onOpen` on each connection. Returns its own stop. */
  subscribe(onText: (text: string) => void, onOpen: () => void): Stop;
}

/** A `BroadcastChannel`, `MessagePort`, `Worker`, `WebSocket` or `EventSource`, or your own. */
export type Channel =
  | CustomChannel
  | { postMessage(text: string): unknown }
  | { readonly readyState: number; addEventListener(...args: never[]): unknown };

export interface Transport {
  /** Missing on a channel that only receives. */
  send: ((text: string) => unknown) | undefined;
  subscribe(onText: (text: unknown) => void, onOpen: () => void): Stop;
  /** Only a custom channel cannot say for itself, and is judged by its last send. */
  isUp(failedSinceOpen: boolean): boolean;
}

type Handler = (event: { data?: unknown }) => void;

/** What the built-in channels may have. Node's `Worker` has only `on` and `off`. */
type BuiltIn = Partial<
  Record<
    "addEventListener" | "removeEventListener" | "on" | "off",
    (type: string, handler: Handler) => void
  > &
    Record<"postMessage" | "send", (text: string) => unknown> & {
      start(): void;
      readyState: number;
    }
>;

const OPEN = 1;

function listenTo(channel: BuiltIn, onText: (text: unknown) => void, onOpen: () => void): Stop {
  if (!channel.addEventListener) {
    channel.on!("message", onText);
    return () => channel.off!("message", onText);
  }
  const onMessage: Handler = (event) => onText(event.data);
  channel.addEventListener("message", onMessage);
  channel.addEventListener("open", onOpen);
  // A browser's MessagePort holds its messages until then.
  channel.start?.();
  return () => {
    channel.removeEventListener!("message", onMessage);
    channel.removeEventListener!("open", onOpen);
  };
}

export function toTransport(given: Channel): Transport {
  const channel = (given ?? {}) as BuiltIn & Partial<CustomChannel>;
  const method = channel.postMessage ?? channel.send;
  const send = typeof method === "function" ? method.bind(channel) : undefined;
  const isCustom = send && typeof channel.subscribe === "function";
  const isPort = send && channel.postMessage && (channel.addEventListener ?? channel.on);
  const isStream = channel.addEventListener && typeof channel.readyState === "number";
  check(
    isCustom || isPort || isStream,
    "channel",
    "a BroadcastChannel, MessagePort, Worker, WebSocket, EventSource or { send, subscribe }",
  );
  if (isCustom) {
    return { send, subscribe: channel.subscribe!.bind(channel), isUp: (failed) => !failed };
  }
  return {
    send,
    subscribe: (onText, onOpen) => listenTo(channel, onText, onOpen),
    isUp: () => !isStream || channel.readyState === OPEN,
  };
}
