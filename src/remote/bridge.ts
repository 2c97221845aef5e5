import { untrack, type Session, type Stop } from "gargoyle-flags";
import {
  afterFlush,
  check,
  checkObject,
  findFlags,
  hold,
  report,
  scopeOf,
  stopWith,
} from "../internal/index.js";
import type { Flag, Scope } from "../internal/index.js";
import { toTransport, type Channel } from "./channel.js";
import { decode, encode, fits } from "./message.js";
import { Outbox } from "./outbox.js";

export type { Channel, CustomChannel } from "./channel.js";

/** Which flags cross a bridge, and in which direction. */
export interface BridgeOptions<Name extends string = string> {
  /** The flags to send when they fire here. */
  send?: Name | readonly Name[] | undefined;
  /** The only flags that a peer can fire. */
  receive?: Name | readonly Name[] | undefined;
  /** Also send what the session's other bridges received. */
  relay?: boolean | undefined;
}

interface BridgedRoot extends Scope {
  /** What its bridges call themselves in their messages. */
  _sender?: string;
}

interface BridgedFlag extends Flag {
  /** How many of its triggers came in over a bridge. */
  _received?: number;
}

function toOptions(given: unknown, canSend: boolean): BridgeOptions {
  if (typeof given === "string" || Array.isArray(given)) {
    return { send: canSend ? given : [], receive: given };
  }
  checkObject(given, "flags");
  const options = given as BridgeOptions;
  check(
    options.send ?? options.receive,
    "flags",
    "names, or { send, receive }. Objects cannot travel",
  );
  check(["boolean", "undefined"].includes(typeof options.relay), "relay", "true or false");
  return options;
}

function findNamed(scope: Scope, given: string | readonly string[] = []): Map<string, BridgedFlag> {
  const names = [given].flat();
  check(
    names.every((name) => typeof name === "string"),
    "flags",
    "strings. Objects cannot travel",
  );
  return new Map(findFlags(scope, names).map((flag, index) => [names[index]!, flag]));
}

/**
 * Mirrors string flags over a channel, which the caller opens and closes. Only names travel.
 * Returns `stop`.
 *
 * @example
 * bridge(session, new BroadcastChannel("app"), ["rows"]);
 */
export function bridge<Name extends string>(
  session: Session<Name>,
  channel: Channel,
  flags: NoInfer<Name | readonly Name[] | BridgeOptions<Name>>,
): Stop {
  const scope = scopeOf(session);
  const transport = toTransport(channel);
  const options = toOptions(flags, !!transport.send);
  const outgoing = findNamed(scope, options.send);
  const incoming = findNamed(scope, options.receive);
  // Not the session's id, which tabs may share and users may want to keep private.
  const from = ((scope._root as BridgedRoot)._sender ??= Math.random().toString(36).slice(2));
  check(transport.send || !outgoing.size, "send", "empty on a channel that only receives");
  const remedy = transport.remedyForReceiving;
  check(!remedy || !incoming.size, "receive", `empty on a channel that only sends. ${remedy}`);
  check(fits(encode({ from, flags: [...outgoing.keys()] })), "send", "at most 64 KiB of names");
  if (scope.disposed) return () => {};

  const outbox = new Outbox(transport, from, (error) => report(scope, error));
  let stopped = false;

  // Counting tells a received trigger from a local one, whatever listeners do or throw meanwhile.
  const receivedHere = new Map<Flag, number>();
  const sendable = (flag: BridgedFlag): number =>
    flag._count - ((options.relay ? receivedHere.get(flag) : flag._received) ?? 0);
  const accounted = new Map([...outgoing].map(([name, flag]) => [name, sendable(flag)]));

  function sendNews(): void {
    const news: string[] = [];
    for (const [name, flag] of outgoing) {
      if (sendable(flag) !== accounted.get(name)) news.push(name);
      accounted.set(name, sendable(flag));
    }
    if (news.length) outbox.send(news);
  }

  let cancelSend: Stop | undefined;
  function sendAfterFlush(): void {
    cancelSend?.();
    cancelSend = afterFlush(scope, () => {
      cancelSend!();
      sendNews();
    });
  }

  function receive(names: Iterable<string>): void {
    const listed = [...new Set(names)].filter((name) => incoming.has(name));
    if (stopped || !listed.length) return;
    for (const flag of listed.map((name) => incoming.get(name)!)) {
      flag._received = (flag._received ?? 0) + 1;
      receivedHere.set(flag, (receivedHere.get(flag) ?? 0) + 1);
    }
    try {
      scope.trigger(listed);
    } catch (error) {
      // A sync listener's unhandled error must not be thrown into the channel's own code.
      hold(scope, error);
    }
  }

  const unsubscribe = transport.subscribe(
    (text) => {
      const message = decode(text);
      if (message && message.from !== from) receive(message.flags);
    },
    () => {
      outbox.opened();
      receive(incoming.keys());
    },
  );
  stopped = typeof unsubscribe !== "function";
  check(!stopped, "the result of channel.subscribe", "a function that stops it");
  const stopListening = untrack(() =>
    scope.on([...outgoing.keys()], sendAfterFlush, { name: "bridge" }),
  );
  return stopWith(scope, () => {
    stopped = true;
    outbox.close();
    stopListening();
    unsubscribe();
  });
}
