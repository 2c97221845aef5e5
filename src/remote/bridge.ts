import { untrack, type Session, type Stop } from "gargoyle-flags";
import { afterFlush, check, findFlags, hold, isObject, report } from "../internal/index.js";
import { scopeOf, stopWith, type Scope } from "../internal/index.js";
import { toTransport, type Channel } from "./channel.js";
import { Ledger, type NamedFlags } from "./ledger.js";
import { decode, encode, fits, randomId } from "./message.js";
import { Outbox } from "./outbox.js";
import type { Transport } from "./transport.js";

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

const NAMES = "names, or { send, receive } with names. An object flag cannot cross a bridge";

function toOptions(given: unknown, canSend: boolean): BridgeOptions {
  if (typeof given === "string" || Array.isArray(given)) {
    return { send: canSend ? given : [], receive: given };
  }
  const options: BridgeOptions = isObject(given) ? given : {};
  check(Boolean(options.send ?? options.receive), "flags", NAMES);
  check(["boolean", "undefined"].includes(typeof options.relay), "relay", "true or false");
  return options;
}

function findNamed(scope: Scope, given: string | readonly string[] = []): NamedFlags {
  const flags: NamedFlags = new Map();
  for (const name of [given].flat()) {
    check(typeof name === "string", "flags", NAMES);
    for (const flag of findFlags(scope, [name])) flags.set(name, flag);
  }
  return flags;
}

/** Not the session's id, which tabs may share and users may want to keep private. */
function senderOf(root: Scope): string {
  root._sender ??= randomId();
  return root._sender;
}

function checkDirections(transport: Transport, outgoing: NamedFlags, incoming: NamedFlags): void {
  const { send, remedyForReceiving: remedy } = transport;
  check(send !== undefined || outgoing.size === 0, "send", "empty on a channel that only receives");
  check(!remedy || incoming.size === 0, "receive", `empty on a channel that only sends. ${remedy}`);
}

/** Calls `fn` at the end of each flush in which one of `names` is delivered. */
function afterDelivery(scope: Scope, names: string[], fn: () => void): Stop {
  let cancel: Stop | undefined;
  function callOnce(): void {
    cancel?.();
    fn();
  }
  function awaitEndOfFlush(): void {
    cancel?.();
    cancel = afterFlush(scope, callOnce);
  }
  return untrack(() => scope.on(names, awaitEndOfFlush, { name: "bridge" }));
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
  const options = toOptions(flags, transport.send !== undefined);
  const outgoing = findNamed(scope, options.send);
  const incoming = findNamed(scope, options.receive);
  const from = senderOf(scope._root);
  checkDirections(transport, outgoing, incoming);
  const longest = encode({ from, flags: [...outgoing.keys()] });
  check(fits(longest), "send", "at most 64 KiB of names. Split them among several bridges");
  if (scope.disposed) return () => {};

  const outbox = new Outbox(transport, from, (error) => report(scope, error));
  const ledger = new Ledger(outgoing, incoming, options.relay === true);
  let isStopped = false;

  function receive(names: Iterable<string>): void {
    const listed = isStopped ? [] : ledger.admit(names);
    if (listed.length === 0) return;
    try {
      scope.trigger(listed);
    } catch (error) {
      // A sync listener's unhandled error must not be thrown into the channel's own code.
      hold(scope, error);
    }
  }

  function onText(text: unknown): void {
    const message = decode(text);
    if (message && message.from !== from) receive(message.flags);
  }

  function onOpen(): void {
    outbox.opened();
    receive(incoming.keys());
  }

  const unsubscribe = transport.subscribe(onText, onOpen);
  isStopped = typeof unsubscribe !== "function";
  check(
    !isStopped,
    "channel",
    "one whose subscribe(onText, onOpen) returns a function that stops it",
  );
  const stopListening = afterDelivery(scope, [...outgoing.keys()], () => {
    const news = ledger.takeNews();
    if (news.length > 0) outbox.send(news);
  });
  return stopWith(scope, () => {
    isStopped = true;
    outbox.close();
    stopListening();
    unsubscribe();
  });
}
