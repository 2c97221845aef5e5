// A window as a channel. Any frame can post to one, and a message arrives at its target's end.
import type { Stop } from "gargoyle-flags";
import { check, isObject } from "../internal/index.js";
import type { Transport } from "./transport.js";

/** Reads only what a window of another origin lets us. A worker may set `window`, but has no `top`. */
export function isWindow(value: unknown): value is Window {
  if (!isObject(value)) return false;
  const candidate = value as Partial<Window>;
  return candidate.window === value && candidate.top !== undefined;
}

/** The window of happy-dom has no `origin`. That of a location is not the window's in a sandbox. */
function originOf(target: Window): string {
  return target.origin ?? target.location.origin;
}

function isOfOurOrigin(target: Window): boolean {
  try {
    // A frame is blank, and so ours, until its page has loaded.
    const source = (target.frameElement as HTMLIFrameElement | null)?.src ?? "";
    const isLoading = target.location.href === "about:blank" && source.startsWith("http");
    const origin = isLoading ? new URL(source).origin : originOf(target);
    return origin === originOf(window);
  } catch {
    return false;
  }
}

function checkOrigin(target: Window): void {
  check(
    isOfOurOrigin(target),
    "channel",
    "a window of this origin. Give one of another origin a port of a MessageChannel, and bridge the ports",
  );
}

function isFromOurOrigin({ origin, source }: MessageEvent): boolean {
  // All sandboxed frames have the origin "null".
  if (origin === "null") return source === window;
  // jsdom gives none. In a browser, only a script of our own origin can make such an event.
  return origin === originOf(window) || origin === "";
}

function listenTo(target: Window, onText: (text: unknown) => void): Stop {
  const onMessage = (event: MessageEvent): void => {
    if (isFromOurOrigin(event)) onText(event.data);
  };
  const onMessageToUs = (event: MessageEvent): void => {
    if (event.source === target) onMessage(event);
  };
  const controller = new AbortController();
  // The peer may share the target with us, or post to our own window.
  target.addEventListener("message", onMessage, controller);
  if (target !== window) window.addEventListener("message", onMessageToUs, controller);
  return () => controller.abort();
}

export function fromWindow(target: Window): Transport {
  checkOrigin(target);
  return {
    send(text) {
      // It may have gone elsewhere since, where the message would be dropped without a word.
      checkOrigin(target);
      // jsdom needs the origin spelt out. That of a sandboxed frame has no name, and "/" means our own.
      const origin = originOf(window);
      target.postMessage(text, origin === "null" ? "/" : origin);
    },
    subscribe: (onText) => listenTo(target, onText),
    isUp: () => true,
  };
}
