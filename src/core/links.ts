// Who is subscribed to what.
import { context, enter } from "./context.js";
import { append, remove } from "./list.js";
import type { Derived, Link, Source, Subscriber } from "./nodes.js";

/** Derived values that may have no reader left. A work list, as chains can be very deep. */
export const maybeAbandoned: Derived[] = [];

export function subscribe(subscriber: Subscriber, source: Source): Link {
  const link: Link = {
    _previous: undefined,
    _next: undefined,
    _nextLink: subscriber._nextLink,
    _subscriber: subscriber,
    _source: source,
    _confirmed: true,
    _outerLink: undefined,
  };
  append(source, link);
  context._version++;
  return (subscriber._nextLink = link);
}

/** Removes the link that follows `previous` in a subscriber's chain. */
function unlink(previous: Subscriber | Link, link: Link): void {
  previous._nextLink = link._nextLink;
  const source = link._source as Derived;
  remove(source, link);
  // A fresh value keeps its cache, unless its links would keep a disposed scope alive.
  if (source._staleSince || (source._staleSince === 0 && source._scope.disposed))
    maybeAbandoned.push(source);
}

/** Unsubscribes `subscriber` from everything, and then each derived value that nobody needs. */
export function release(subscriber: Subscriber | undefined = maybeAbandoned.pop()): void {
  for (; subscriber !== undefined; subscriber = maybeAbandoned.pop()) {
    // A run in progress needs its links to the end.
    if (subscriber._subscriber || (subscriber as Derived)._first) continue;
    if (subscriber._staleSince === 0) subscriber._staleSince = context._epoch;
    while (subscriber._nextLink) unlink(subscriber, subscriber._nextLink);
  }
}

function activate(link: Link): void {
  link._outerLink = link._source._activeLink;
  link._source._activeLink = link;
}

/** Subscribes the running observer or derived value, if any. An existing link keeps its place. */
export function track(source: Source): void {
  const subscriber = context._frame._subscriber;
  if (subscriber === undefined) return;
  if (source._activeLink !== undefined && source._activeLink._subscriber === subscriber)
    source._activeLink._confirmed = true;
  else activate(subscribe(subscriber, source));
  context._version++;
}

/** Runs `fn`, and leaves `subscriber` linked to exactly what it watched. A throw drops nothing. */
export function runTracked<Result>(subscriber: Subscriber, fn: () => Result): Result {
  for (let link = subscriber._nextLink; link !== undefined; link = link._nextLink) {
    link._confirmed = false;
    activate(link);
  }
  subscriber._subscriber = subscriber;
  try {
    return enter(subscriber, fn);
  } catch (error) {
    for (let link = subscriber._nextLink; link !== undefined; link = link._nextLink)
      link._confirmed = true;
    // The links just kept may lead to stale values, and to flags that fired during the run.
    context._epoch++;
    context._version++;
    throw error;
  } finally {
    subscriber._subscriber = undefined;
    let previous: Subscriber | Link = subscriber;
    for (let link = subscriber._nextLink; link !== undefined; link = link._nextLink) {
      link._source._activeLink = link._outerLink;
      link._outerLink = undefined;
      if (link._confirmed === true) previous = link;
      else unlink(previous, link);
    }
    // Asking first keeps `release` out of the engine's inlining budget.
    if (maybeAbandoned.length) release();
  }
}
