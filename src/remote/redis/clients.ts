// One shape for every kind of Redis client.
import { errorMonitor } from "node:events";
import type { Stop } from "gargoyle-flags";
import { check } from "../../internal/index.js";

type OnText = (text: string) => void;

/** What the clients may have. */
interface Client {
  publish(name: string, text: string): Promise<unknown>;
  subscribe(name: string, listener?: OnText): Promise<unknown>;
  unsubscribe(name: string, listener?: OnText): Promise<unknown>;
  on(event: string | symbol, listener: (name: string, text: string) => void): unknown;
  off(event: string | symbol, listener: (name: string, text: string) => void): unknown;
  // node-redis
  isOpen?: boolean;
  isReady?: boolean;
  options?: { legacyMode?: boolean };
  masters?: ClusterNode[];
  replicas?: ClusterNode[];
  nodeClient?(node: ClusterNode): unknown;
  // ioredis
  status?: string;
  isCluster?: boolean;
  connect(): Promise<unknown>;
}

interface ClusterNode {
  client?: Client;
}

export interface Connection {
  isReady(): boolean;
  /** Whether being ready and subscribed is no proof that messages get through. */
  needsProof: boolean;
  publish(name: string, text: string): Promise<unknown>;
  subscribe(name: string, listener: OnText): Promise<unknown>;
  unsubscribe(name: string, listener: OnText): Promise<unknown>;
  /** Calls `onChange` when the connection may have been lost or regained. */
  watch(onChange: () => void): Stop;
  /** The same, only for its loss. */
  watchLoss(onLoss: () => void): Stop;
}

/** Gives the connection to use now. Only a cluster has a choice, and may have none. */
export type Route = () => Connection | undefined;

const LOSSES = ["reconnecting", "end"];
const CHANGES = ["ready", ...LOSSES];
/** How long the caller has to connect an ioredis client with `lazyConnect`, before we do. */
const LAZY_GRACE = 1000;

/** However many channels watch a client, it has one listener for each event. */
function createWatch(client: Client, events: (string | symbol)[]): Connection["watch"] {
  const watchers = new Set<() => void>();
  const tell = (): void => [...watchers].forEach((watcher) => watcher());
  return (onChange) => {
    const watcher = (): void => onChange();
    if (!watchers.size) for (const event of events) client.on(event, tell);
    watchers.add(watcher);
    return () => {
      if (watchers.delete(watcher) && !watchers.size)
        for (const event of events) client.off(event, tell);
    };
  };
}

function fromNodeRedis(client: Client, isClusterNode: boolean): Connection {
  // A sentinel client hides its subscriber's connection, and only passes on that one's errors.
  const isSentinel = "getSentinelNode" in client;
  return {
    isReady: () => client.isReady === true,
    needsProof: isSentinel || isClusterNode,
    publish: (name, text) => client.publish(name, text),
    subscribe: (name, listener) => client.subscribe(name, listener),
    unsubscribe: (name, listener) => client.unsubscribe(name, listener),
    watchLoss: createWatch(client, LOSSES),
    watch: createWatch(
      client,
      isSentinel ? [...CHANGES, errorMonitor, "topology-change"] : CHANGES,
    ),
  };
}

function fromIoredis(client: Client): Connection {
  const listeners = new Map<string, Set<OnText>>();
  const onMessage = (name: string, text: string): void =>
    listeners.get(name)?.forEach((each) => each(text));
  const lazyUntil = Date.now() + LAZY_GRACE;
  return {
    isReady() {
      // A failure goes to the client's "error" event too.
      if (client.status === "wait" && Date.now() > lazyUntil) client.connect().catch(() => {});
      return client.status === "ready";
    },
    needsProof: client.isCluster === true,
    publish: (name, text) => client.publish(name, text),
    subscribe(name, listener) {
      if (!listeners.size) client.on("message", onMessage);
      listeners.set(name, (listeners.get(name) ?? new Set<OnText>()).add(listener));
      return client.subscribe(name);
    },
    async unsubscribe(name, listener) {
      listeners.get(name)?.delete(listener);
      if (listeners.get(name)?.size) return;
      listeners.delete(name);
      if (!listeners.size) client.off("message", onMessage);
      await client.unsubscribe(name);
    },
    watchLoss: createWatch(client, LOSSES),
    watch: createWatch(client, client.isCluster ? [...CHANGES, "-node"] : CHANGES),
  };
}

const connections = /* @__PURE__ */ new WeakMap<Client, Connection>();

function connectionOf(client: Client, isClusterNode = false): Connection {
  if (!connections.has(client)) {
    connections.set(
      client,
      client.status ? fromIoredis(client) : fromNodeRedis(client, isClusterNode),
    );
  }
  return connections.get(client)!;
}

/**
 * Redis passes a message on to every node, so any that is up will do. The cluster client itself
 * would go on choosing one that is down.
 */
function findLiveNode(cluster: Client): Connection | undefined {
  if (!cluster.isOpen) return undefined;
  const nodes = [...cluster.masters!, ...cluster.replicas!];
  const live = nodes.find((node) => node.client?.isReady);
  if (live) return connectionOf(live.client!, true);
  // With `minimizeConnections`, a node has no client until it is asked for one.
  for (const node of nodes)
    if (!node.client) Promise.resolve(cluster.nodeClient!(node)).catch(() => {});
  return undefined;
}

export function toRoute(given: unknown, argument: string): Route {
  const client = Object(given) as Client;
  const isCluster = typeof client.nodeClient === "function";
  check(
    !("totalClients" in client),
    argument,
    "a client of its own: a pool cannot hold a subscription, or say when it is ready",
  );
  check(
    !client.options?.legacyMode,
    argument,
    "a client without legacyMode, whose commands return no promise",
  );
  const isIoredis = typeof client.status === "string";
  check(
    typeof client.publish === "function" &&
      typeof client.on === "function" &&
      (isIoredis || isCluster || "isReady" in client || "isOpen" in client),
    argument,
    "a node-redis or ioredis client",
  );
  check(
    isIoredis || isCluster || "isReady" in client,
    argument,
    "of node-redis 4.2 or later (4.6 for a cluster), which can say when it is ready",
  );
  if (isCluster) return () => findLiveNode(client);
  const connection = connectionOf(client);
  return () => connection;
}
