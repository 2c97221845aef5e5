// One shape for every kind of channel.
import type { Stop } from "gargoyle-flags";
import { check } from "../internal/index.js";
import { fromWindow, isWindow } from "./window.js";

/** A channel of your own. It is down from a `send` that throws or rejects until its next `onOpen`. */
export interface CustomChannel {
  /** Sends one message. It may be async. */
  send(text: string): unknown;
  /** Calls `onText` with each message and `onOpen` on each connection. Returns its own stop. */
  subscribe(onText: (text: string) => void, onOpen: () => void): Stop;
}

/** A `BroadcastChannel`, `MessagePort`, `Worker`, `WebSocket`, `EventSource` or window, or your own. */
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
  /** Whether its peer has stopped reading. No event says when that ends. */
  isFull?(): boolean;
  /** What to do instead, on a channel that only sends. */
  remedyForReceiving?: string | undefined;
}

type Handler = (event: { data?: unknown; ports?: unknown }) => void;

/** What the built-in channels may have. Node's `Worker` and Electron's ports have only `on` and `off`. */
type BuiltIn = Partial<
  Record<
    "addEventListener" | "removeEventListener" | "on" | "off",
    (type: string, handler: Handler) => void
  > &
    Record<"postMessage" | "send", (text: string) => unknown> & {
      start(): void;
      readyState: number;
      bufferedAmount: number;
      scriptURL: string;
    }
>;

const OPEN = 1;
const MAX_BUFFERED = 64 * 1024;

function listenTo(channel: BuiltIn, onText: (text: unknown) => void, onOpen: () => void): Stop {
  if (!channel.addEventListener) {
    // Electron wraps each message in an event, and Node does not.
    const onValue: Handler = (value) =>
      onText((channel.start ?? value?.ports) ? value?.data : value);
    channel.on!("message", onValue);
    channel.start?.();
    return () => channel.off!("message", onValue);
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
  if (isWindow(given)) return fromWindow(given);
  const channel = (given ?? {}) as BuiltIn & Partial<CustomChannel>;
  const method = channel.postMessage ?? channel.send;
  const send = typeof method === "function" ? method.bind(channel) : undefined;
  const isCustom = send && typeof channel.subscribe === "function";
  const isPort = send && channel.postMessage && (channel.addEventListener ?? channel.on);
  const isStream = channel.addEventListener && typeof channel.readyState === "number";
  check(
    isCustom || isPort || isStream,
    "channel",
    "a BroadcastChannel, port of a MessageChannel, Worker, WebSocket, EventSource, window or { send, subscribe }",
  );
  if (isCustom) {
    return { send, subscribe: channel.subscribe!.bind(channel), isUp: (failed) => !failed };
  }
  return {
    send,
    subscribe: (onText, onOpen) => listenTo(channel, onText, onOpen),
    isUp: () => !isStream || channel.readyState === OPEN,
    isFull: () => (channel.bufferedAmount ?? 0) > MAX_BUFFERED,
    remedyForReceiving:
      channel.scriptURL &&
      "Give the service worker a port of a MessageChannel, and bridge the ports",
  };
}
