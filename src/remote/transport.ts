// The one shape that every kind of channel is given.
import type { Stop } from "gargoyle-flags";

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
