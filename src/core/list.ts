// A doubly linked list whose items carry their own pointers: no allocation, constant-time removal.

export interface List<T> {
  _first: T | undefined;
  _last: T | undefined;
}

export interface Item<T> {
  _previous: T | undefined;
  _next: T | undefined;
}

export function append<T extends Item<T>>(list: List<T>, item: T): void {
  item._previous = list._last;
  if (list._last !== undefined) list._last._next = item;
  else list._first = item;
  list._last = item;
}

export function remove<T extends Item<T>>(list: List<T>, item: T): void {
  const previous = item._previous;
  const next = item._next;
  if (previous !== undefined) previous._next = next;
  else list._first = next;
  if (next !== undefined) next._previous = previous;
  else list._last = previous;
  // A removed item that someone still holds must not keep its neighbours alive.
  item._previous = undefined;
  item._next = undefined;
}
