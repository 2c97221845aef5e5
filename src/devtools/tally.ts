// Counting things by their label, and listing the counts.
import { oneLine } from "../internal/index.js";
import { formatCount } from "./dom.js";

/** A label, and how many go by it. */
export type Tally = Map<string, number>;

export function addTo(tally: Tally, label: string): void {
  tally.set(label, (tally.get(label) ?? 0) + 1);
}

export function labelsOf(tally: Tally, limit: number): string[] {
  const shown = tally.size > limit ? limit - 1 : limit;
  const labels = [...tally]
    .slice(0, shown)
    .map(([label, count]) => oneLine(count > 1 ? `${label} × ${formatCount(count)}` : label));
  return tally.size > limit ? [...labels, `and ${formatCount(tally.size - shown)} more`] : labels;
}
