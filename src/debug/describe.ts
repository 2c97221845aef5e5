// A change, in words.
import { isCopy } from "../data/baseline.js";
import { ABSENT, type Change } from "../data/changes.js";
import { shapeOf, stepTo } from "../data/shape.js";
import { isObject } from "../internal/index.js";

const MAX_TEXT = 60;
const PREVIEWED_FIELDS = 2;

/** The path of a change, unless it begins with no property's name. */
function ownPathOf({ steps }: Change): string | undefined {
  return /^\.[\w$]+(?![\w$(])/.test(steps) ? steps.slice(1) : undefined;
}

/** A path that does not begin with a property's name borrows the flag's. */
export function pathOf(change: Change, flag: string): string {
  return ownPathOf(change) ?? flag + change.steps;
}

export function shorten(text: string, limit: number): string {
  return text.length > limit ? `${text.slice(0, limit)}…` : text;
}

function describeBriefly(value: unknown): string {
  if (value === ABSENT) return "nothing";
  if (typeof value === "string") return JSON.stringify(shorten(value, MAX_TEXT));
  if (typeof value === "function") return "a function";
  return isObject(value) ? "…" : String(value);
}

/** A few words for one side of a change. */
export function describe(value: unknown): string {
  if (!isObject(value)) return describeBriefly(value);
  const { prototype, keys, values, bytes } = isCopy(value) ? value.shape : shapeOf(value);
  const name = (prototype as object | null)?.constructor?.name || "Object";
  if (name === "Array") return `Array(${describeBriefly(values[keys.indexOf("length")])})`;
  const width = (prototype as Partial<Uint8Array> | null)?.BYTES_PER_ELEMENT ?? 1;
  if (bytes) return `${name}(${bytes.length / width})`;
  if (keys.length === 0) return name;
  const fields = keys
    .slice(0, PREVIEWED_FIELDS)
    .map((key, at) => `${stepTo(key).replace(/^\./, "")}: ${describeBriefly(values[at])}`);
  if (keys.length > PREVIEWED_FIELDS) fields.push("…");
  const preview = `{ ${fields.join(", ")} }`;
  return name === "Object" ? preview : `${name} ${preview}`;
}
