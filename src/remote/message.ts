// The wire format. Later releases must go on reading version 1.

const VERSION = 1;
const MAX_BYTES = 64 * 1024;

export interface Message {
  from: string;
  flags: string[];
}

export function randomId(): string {
  return Math.random().toString(36).slice(2);
}

export function fits(text: string): boolean {
  return text.length <= MAX_BYTES && new TextEncoder().encode(text).length <= MAX_BYTES;
}

export function encode({ from, flags }: Message): string {
  return JSON.stringify({ gargoyle: VERSION, from, flags });
}

/** Returns nothing for what is not a well-formed message: a channel may carry other traffic. */
export function decode(text: unknown): Message | undefined {
  if (typeof text !== "string" || !fits(text)) return undefined;
  try {
    const { gargoyle, from, flags } = JSON.parse(text) as Record<string, unknown>;
    const isList = Array.isArray(flags) && flags.every((flag) => typeof flag === "string");
    return gargoyle === VERSION && typeof from === "string" && isList ? { from, flags } : undefined;
  } catch {
    return undefined;
  }
}
