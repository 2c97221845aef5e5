// The wire format. Later releases must go on reading version 1.

const VERSION = 1;
const MAX_BYTES = 64 * 1024;
/** Receivers remember these names. */
const MAX_LINK_LENGTH = 64;

/** Where a message stands among those of its Redis channel. Other channels send none. */
export interface Position {
  /** A random name for the sending channel. */
  link: string;
  /** How many messages with flags it has sent before this one. */
  sent: number;
  /** How many milliseconds ago it sent the last of them. */
  age: number;
}

export interface Message {
  from: string;
  flags: string[];
  position?: Position | undefined;
}

export function randomId(): string {
  return Math.random().toString(36).slice(2);
}

function utf8LengthOf(character: string): number {
  if (character.length > 1) return 4;
  if (character >= "\u0800") return 3;
  return character >= "\u0080" ? 2 : 1;
}

/** Counts the bytes itself, as Jest's jsdom has no `TextEncoder`. */
export function fits(text: string): boolean {
  if (text.length > MAX_BYTES) return false;
  // One unit of a string takes three bytes at most.
  if (text.length * 3 <= MAX_BYTES) return true;
  let bytes = 0;
  for (const character of text) bytes += utf8LengthOf(character);
  return bytes <= MAX_BYTES;
}

export function encode({ from, flags, position }: Message): string {
  return JSON.stringify({ gargoyle: VERSION, from, flags, ...position });
}

function toPosition({ link, sent, age }: Record<string, unknown>): Position | undefined {
  const isLink = typeof link === "string" && link.length <= MAX_LINK_LENGTH;
  return isLink && typeof sent === "number" && typeof age === "number"
    ? { link, sent, age }
    : undefined;
}

/** Returns nothing for what is not a well-formed message: a channel may carry other traffic. */
export function decode(text: unknown): Message | undefined {
  if (typeof text !== "string" || !fits(text)) return undefined;
  try {
    const fields = JSON.parse(text) as Record<string, unknown>;
    const { gargoyle, from, flags } = fields;
    const isList = Array.isArray(flags) && flags.every((flag) => typeof flag === "string");
    if (gargoyle !== VERSION || typeof from !== "string" || !isList) return undefined;
    return { from, flags, position: toPosition(fields) };
  } catch {
    return undefined;
  }
}
