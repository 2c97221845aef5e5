import type { Summary } from "../data/queries.js";
import { counted, find, formatNumber } from "./dom.js";

export function createSummary(part: HTMLElement) {
  return counted(part, ({ count, total, revenue, meanMinutes }: Summary) => {
    find(part, ".count").textContent = formatNumber(count);
    find(part, ".total").textContent = `of ${formatNumber(total)} orders`;
    find(part, ".revenue").textContent = `€${formatNumber(revenue)}`;
    find(part, ".minutes").textContent = count > 0 ? `${meanMinutes.toFixed(1)} min` : "–";
  });
}
