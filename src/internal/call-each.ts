import { asOneError } from "../core/events.js";

/** Calls `fn` with each item, and throws only once all have had their turn. */
export function callEach<Item>(items: Iterable<Item>, fn: (item: Item) => void): void {
  const errors: unknown[] = [];
  for (const item of items) {
    try {
      fn(item);
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw asOneError(errors);
}
