// Views that have heard a trigger, and wait for the end of the tick to see whether they must render.
import type { View } from "../../internal/index.js";

/** What each is to do then. While there are any, a parent may be about to remove a failing view. */
export const waiting = /* @__PURE__ */ new Map<View, () => void>();

export function runWaiting(): void {
  const tasks = [...waiting.values()];
  waiting.clear();
  for (const task of tasks) task();
}
