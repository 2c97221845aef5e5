// One shape for every kind of Redis client.
import type { Stop } from "gargoyle-flags";
import { check } from "../../internal/index.js";

type OnText = (text: string) => void;

/** What the clients may have. */
interface Client {
  publish(name: string, text: string): Promise<unknown>;
  subscribe(name: string, listener?: OnText): Promise<unknown>;
  unsubscribe(name: string, listener?: OnText): Promise<unknown>;
  on(event: string, listener: (name: string, text: string) => void): unknown;
  off(event: string, listener: (name: string, text: string) => void): unknown;
  // node-redis
  isOpen?: boolean;
  isReady?: boolean;
  options?: { legacyMode?: boolean };
  masters?: ClusterNode[];
  replicas?: ClusterNode[];
  nodeClient?(node: ClusterNode): unknown;
  // ioredis
  status?: string;
  connect(): Promise<unknown>;
  disconnect(reconnect: boolean): void;
}

interface ClusterNode {
  client?: Client;
}

export interface ErrorEmitter {
  emit(event: "error", error: unknown): unknown;
}

export interface Connection {
  /** When it last failed to answer or to hear, or else 0. */
  failedAt: number;
  isReady(): boolean;
  /** Whether it has been closed, and will not reconnect by itself. */
  hasEnded(): boolean;
  publish(name: string, text: string): Promise<unknown>;
  subscribe(name: string, listener: OnText): Promise<unknown>;
  unsubscribe(name: string, listener: OnText): Promise<unknown>;
  /** Calls `onChange` when the connection has been lost or regained. */
  watch(onChange: () => void): Stop;
  /** Has the client reconnect, where it can be asked to. */
  restart?(): void;
}

const CHANGES = ["ready", "reconnecting", "end"];
/** How long the caller has to connect an ioredis client with `lazyConnect`, before we do. */
const LAZY_GRACE = 1000;

/** However many channels watch a client, it has one listener for each event. */
function createWatch(client: Client): Connection["watch"] {
  const watchers = new Set<() => void>();
  const tell = (): void => [...watchers].forEach((watcher) => watcher());
  return (onChange) => {
    if (watchers.size === 0) for (const event of CHANGES) client.on(event, tell);
    watchers.add(onChange);
    return () => {
      watchers.delete(onChange);
      if (watchers.size === 0) for (const event of CHANGES) client.off(event, tell);
    };
  };
}

/**
 * Returns a function that starts a command only once the earlier ones for its name have settled.
 * node-redis keeps its own list of subscriptions, which goes wrong if such commands overlap.
 */
function createTurns(): (name: string, command: () => Promise<unknown>) => Promise<unknown> {
  const lastByName = new Map<string, Promise<unknown>>();
  return (name, command) => {
    const result = Promise.resolve(lastByName.get(name)).then(command);
    const last = result.then(forget, forget);
    function forget(): void {
      if (lastByName.get(name) === last) lastByName.delete(name);
    }
    lastByName.set(name, last);
    return result;
  };
}

function fromNodeRedis(client: Client): Connection {
  const inTurn = createTurns();
  return {
    failedAt: 0,
    isReady: () => client.isReady === true,
    hasEnded: () => client.isOpen === false,
    publish: (name, text) => client.publish(name, text),
    subscribe: (name, listener) => inTurn(name, () => client.subscribe(name, listener)),
    unsubscribe: (name, listener) => inTurn(name, () => client.unsubscribe(name, listener)),
    watch: createWatch(client),
  };
}

function fromIoredis(client: Client): Connection {
  const listeners = new Map<string, Set<OnText>>();
  const onMessage = (name: string, text: string): void =>
    listeners.get(name)?.forEach((each) => each(text));
  const lazyUntil = Date.now() + LAZY_GRACE;
  return {
    failedAt: 0,
    isReady() {
      // A failure goes to the client's "error" event too.
      if (client.status === "wait" && Date.now() > lazyUntil) client.connect().catch(() => {});
      return client.status === "ready";
    },
    hasEnded: () => client.status === "end",
    publish: (name, text) => client.publish(name, text),
    subscribe(name, listener) {
      if (listeners.size === 0) client.on("message", onMessage);
      listeners.set(name, (listeners.get(name) ?? new Set<OnText>()).add(listener));
      return client.subscribe(name);
    },
    async unsubscribe(name, listener) {
      listeners.get(name)?.delete(listener);
      if (listeners.get(name)?.size) return;
      listeners.delete(name);
      if (listeners.size === 0) client.off("message", onMessage);
      await client.unsubscribe(name);
    },
    watch: createWatch(client),
    restart: () => client.disconnect(true),
  };
}

const connections = /* @__PURE__ */ new WeakMap<Client, Connection>();

function connectionOf(client: Client): Connection {
  const connection =
    connections.get(client) ?? (client.status ? fromIoredis(client) : fromNodeRedis(client));
  connections.set(client, connection);
  return connection;
}

/** We use the nodes' own clients, as a node-redis cluster would go on choosing one that is down. */
function connectionsOfCluster(cluster: Client): Connection[] {
  if (!cluster.isOpen) return [];
  const nodes = [...(cluster.masters ?? []), ...(cluster.replicas ?? [])];
  const known = nodes.flatMap(({ client }) => (client?.isReady ? connectionOf(client) : []));
  if (known.some((each) => each.failedAt === 0)) return known;
  // With `minimizeConnections`, a node has no client until it is asked for one.
  for (const node of nodes) {
    if (!node.client) Promise.resolve(cluster.nodeClient?.(node)).catch(() => {});
  }
  return known;
}

/** Checks a client, and returns a function that lists its connections. Only a cluster has several. */
export function toConnections(given: unknown, argument: string): () => Connection[] {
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
    "a client of node-redis 4.2 or later (4.6 for a cluster), which can say when it is ready",
  );
  if (isCluster) return () => connectionsOfCluster(client);
  const connection = connectionOf(client);
  return () => [connection];
}
