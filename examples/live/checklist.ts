// What the page and the server agree on.

export const ITEMS = ["Tent", "Stove", "Map", "Torch", "Water"];

/**
 * How often each item was toggled. A save sends the new count, and the server keeps the highest.
 * So a request that comes twice, or comes late, does no harm.
 */
export type Toggles = Record<string, number>;

export const isTicked = (count = 0): boolean => count % 2 === 1;
