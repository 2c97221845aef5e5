// The publisher or the subscriber of a channel: which connection to use, and how it answered.
import { toConnections, type Connection, type ErrorEmitter } from "./clients.js";
import { Timeout, within } from "./retry.js";

export type Outcome =
  { kind: "done"; result: unknown } | { kind: "refused" | "unanswered"; error: unknown };

export class Route {
  #client: ErrorEmitter;
  #connections: () => Connection[];
  #chosen: Connection | undefined;
  #hasReported = false;

  constructor(client: ErrorEmitter, argument: string) {
    this.#client = client;
    this.#connections = toConnections(client, argument);
  }

  /**
   * Redis passes a message on to every node of a cluster, so any that is up will do. We keep to one
   * until it fails, and then take the one whose last failure is oldest.
   */
  choose(): Connection | undefined {
    if (this.#chosen?.isReady()) return this.#chosen;
    const byFailure = this.#connections().sort((first, second) => first.failedAt - second.failedAt);
    this.#chosen = byFailure.find((each) => each.isReady()) ?? byFailure[0];
    return this.#chosen;
  }

  /** Sends a command, unless the client would have to queue it. */
  async ask(ms: number, send: (connection: Connection) => Promise<unknown>): Promise<Outcome> {
    const connection = this.choose();
    if (!connection?.isReady()) return { kind: "unanswered", error: undefined };
    try {
      const result = await within(ms, send(connection));
      this.#hasReported = false;
      return { kind: "done", result };
    } catch (error) {
      if (error instanceof Timeout) this.#avoid(connection);
      return { kind: isReply(error) ? "refused" : "unanswered", error };
    }
  }

  /** For a subscriber that hears nothing: the channel moves, or the client starts again. */
  giveUp(connection: Connection): void {
    this.#avoid(connection);
    if (connection.isReady()) connection.restart?.();
  }

  /** For a refusal that has reached the user in another way. */
  markReported(): void {
    this.#hasReported = true;
  }

  /** Hands a refusal to the client's `"error"` listeners, once until a command succeeds. */
  reportOnce(error: unknown): void {
    if (this.#hasReported) return;
    this.#hasReported = true;
    try {
      this.#client.emit("error", error);
    } catch {
      // It has no listener, and a channel that is trying again must not end the process.
      console.error(error);
    }
  }

  #avoid(connection: Connection): void {
    connection.failedAt = Date.now();
    this.#chosen = undefined;
  }
}

/** Redis begins an error with a code in capitals, such as `NOPERM`. A lost connection has a `code`. */
function isReply(error: unknown): boolean {
  return error instanceof Error && /^[A-Z]{3,} /.test(error.message) && !("code" in error);
}
