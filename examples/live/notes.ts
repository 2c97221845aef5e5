import type { Session } from "gargoyle-flags";
import { bridge } from "gargoyle-flags/bridge";
import { redisChannel } from "gargoyle-flags/redis";
import { createClient } from "redis";

const KEPT = 50;

/** The newest notes, newest first. */
export interface Notes {
  list(): Promise<string[]>;
  add(text: string): Promise<unknown>;
}

export function notesInMemory(): Notes {
  let notes: string[] = [];
  return {
    list: async () => notes,
    add: async (text) => (notes = [text, ...notes].slice(0, KEPT)),
  };
}

/** Keeps the notes in Redis, and shares the "notes" flag with the other servers on it. */
export async function notesInRedis(url: string, session: Session<"notes">): Promise<Notes> {
  const client = createClient({ url, disableOfflineQueue: true });
  const subscriber = client.duplicate();
  for (const each of [client, subscriber]) {
    each.on("error", (error: Error) => console.error(`Redis: ${error.message}`));
    await each.connect();
  }
  // The channel opens once it has subscribed, and that fires the flag.
  await new Promise((opened) => {
    session.on("notes", () => opened(true), { once: true });
    bridge(session, redisChannel(client, subscriber, "live"), "notes");
  });
  return {
    list: () => client.lRange("live:notes", 0, -1),
    add: (text) =>
      client
        .multi()
        .lPush("live:notes", text)
        .lTrim("live:notes", 0, KEPT - 1)
        .exec(),
  };
}
