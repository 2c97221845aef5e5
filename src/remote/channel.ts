// Telling the kinds of channel apart.
import type { Stop } from "gargoyle-flags";
import { tagOf } from "../data/kinds.js";
import { check } from "../internal/index.js";
import type { Transport } from "./transport.js";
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
      cork: unknown;
      isSubscribed: unknown;
    }
>;

const OPEN = 1;
const MAX_BUFFERED = 64 * 1024;

function listenToEmitter(channel: BuiltIn, onText: (text: unknown) => void): Stop {
  const onValue: Handler = (value) => {
    // Electron wraps each message in an event, and Node does not.
    const isEvent = channel.start !== undefined || value?.ports !== undefined;
    onText(isEvent ? value?.data : value);
  };
  channel.on?.("message", onValue);
  return () => channel.off?.("message", onValue);
}

/** A page in the back-forward cache gets no broadcasts, and not every browser then discards it. */
function onPageRestored(onRestored: () => void): Stop {
  const onShow = (event: PageTransitionEvent): void => {
    if (event.persisted) onRestored();
  };
  globalThis.addEventListener?.("pageshow", onShow);
  return () => globalThis.removeEventListener?.("pageshow", onShow);
}

function listenToTarget(
  channel: BuiltIn,
  onText: (text: unknown) => void,
  onOpen: () => void,
): Stop {
  // The broadcast-channel package hands over the message itself, and knows no other event.
  const onMessage: Handler = (event) => onText(typeof event === "string" ? event : event?.data);
  const canOpen = channel.readyState !== undefined;
  channel.addEventListener?.("message", onMessage);
  if (canOpen) channel.addEventListener?.("open", onOpen);
  const stopWatchingPage =
    tagOf(channel) === "BroadcastChannel" ? onPageRestored(onOpen) : undefined;
  return () => {
    stopWatchingPage?.();
    channel.removeEventListener?.("message", onMessage);
    if (canOpen) channel.removeEventListener?.("open", onOpen);
  };
}

function fromBuiltIn(channel: BuiltIn, send: Transport["send"]): Transport {
  const isTarget = channel.addEventListener !== undefined;
  const isPort = Boolean(send && channel.postMessage && (isTarget || channel.on));
  const isStream = isTarget && typeof channel.readyState === "number";
  check(
    isPort || isStream,
    "channel",
    "a BroadcastChannel, port of a MessageChannel, Worker, WebSocket, EventSource, window or { send, subscribe }",
  );
  return {
    send,
    subscribe(onText, onOpen) {
      const stop = isTarget
        ? listenToTarget(channel, onText, onOpen)
        : listenToEmitter(channel, onText);
      // A port holds its messages until then.
      channel.start?.();
      return stop;
    },
    isUp: () => !isStream || channel.readyState === OPEN,
    isFull: () => (channel.bufferedAmount ?? 0) > MAX_BUFFERED,
    remedyForReceiving:
      channel.scriptURL &&
      "Give the service worker a port of a MessageChannel, and bridge the ports",
  };
}

export function toTransport(given: Channel): Transport {
  if (isWindow(given)) return fromWindow(given);
  const channel = (given ?? {}) as BuiltIn & Partial<CustomChannel>;
  const method = channel.postMessage ?? channel.send;
  const send = typeof method === "function" ? method.bind(channel) : undefined;
  // Its `subscribe` takes a topic, and only the server's own handler gets its messages.
  const isServerSocket = channel.cork !== undefined && channel.isSubscribed !== undefined;
  check(
    !isServerSocket,
    "channel",
    "{ send, subscribe } of your own for a server socket of Bun or uWebSockets.js. Call its onText from the server's message handler",
  );
  if (!send || typeof channel.subscribe !== "function") return fromBuiltIn(channel, send);
  return { send, subscribe: channel.subscribe.bind(channel), isUp: (hasFailed) => !hasFailed };
}
