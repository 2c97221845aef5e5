// Where the server keeps the checklist.
import type { Session } from "gargoyle-flags";
import { bridge } from "gargoyle-flags/bridge";
import { redisChannel } from "gargoyle-flags/redis";
import { createClient } from "redis";
import type { Toggles } from "./checklist.js";

const KEY = "live:checklist";

export interface Storage {
  read(): Promise<Toggles>;
  /** Sets the item's count, unless it is already higher. */
  raise(item: string, count: number): Promise<unknown>;
}

export function storageInMemory(): Storage {
  const toggles: Toggles = {};
  return {
    read: async () => toggles,
    raise: async (item, count) => (toggles[item] = Math.max(toggles[item] ?? 0, count)),
  };
}

/** Also shares the "checklist" flag with the other servers on this Redis. */
export async function storageInRedis(url: string, session: Session<"checklist">): Promise<Storage> {
  const client = createClient({ url, disableOfflineQueue: true });
  const subscriber = client.duplicate();
  for (const each of [client, subscriber]) {
    each.on("error", (error: Error) => console.error(`Redis: ${error.message}`));
    await each.connect();
  }
  // The channel opens once it has subscribed, and that fires the flag.
  await new Promise((opened) => {
    session.on("checklist", () => opened(true), { once: true });
    bridge(session, redisChannel(client, subscriber, "live"), "checklist");
  });
  return {
    async read() {
      const members = await client.zRangeWithScores(KEY, 0, -1);
      return Object.fromEntries(members.map(({ value, score }) => [value, score]));
    },
    raise: (item, count) => client.zAdd(KEY, { value: item, score: count }, { comparison: "GT" }),
  };
}
