// Helpers that need no Node, so the pages can use them too.

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export const createRows = (size) =>
  times(size, (id) => ({ id, name: `row ${id}`, price: 2, quantity: 1 }));

export function time(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}
