// Who is subscribed to what.
import { context, enter } from "./context.js";
import { append, remove } from "./list.js";
import { FRESH, type Derived, type Link, type Source, type Subscriber } from "./records.js";

/** Derived values that may have no reader left. A work list, as chains can be very deep. */
export const maybeAbandoned: Derived[] = [];

export function isDerived(node: Source | Subscriber): node is Derived {
  return node._staleSince !== undefined;
}

export function isRunning(subscriber: Subscriber): boolean {
  return subscriber._subscriber !== undefined;
}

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
  subscriber._nextLink = link;
  context._version++;
  return link;
}

/** Removes the link that follows `previous` in a subscriber's chain. */
function unlink(previous: Subscriber | Link, link: Link): void {
  const source = link._source;
  previous._nextLink = link._nextLink;
  remove(source, link);
  if (!isDerived(source)) return;
  // A fresh value keeps its links, and so its cache, unless its scope has ended or its getter is gone.
  if (source._staleSince !== FRESH || source._scope.disposed || source._isDropped) {
    maybeAbandoned.push(source);
  }
}

function unlinkAll(subscriber: Subscriber): void {
  // A run in progress needs its links to the end.
  if (isRunning(subscriber)) return;
  if (isDerived(subscriber)) {
    const hasReader = subscriber._first !== undefined;
    if (hasReader) return;
    subscriber._cache = undefined;
    if (subscriber._staleSince === FRESH) subscriber._staleSince = context._epoch;
  }
  while (subscriber._nextLink !== undefined) unlink(subscriber, subscriber._nextLink);
}

export function releaseAbandoned(): void {
  for (let each = maybeAbandoned.pop(); each !== undefined; each = maybeAbandoned.pop()) {
    unlinkAll(each);
  }
}

/** Unsubscribes `subscriber` from everything, and then each derived value that nobody needs. */
export function release(subscriber: Subscriber): void {
  unlinkAll(subscriber);
  if (maybeAbandoned.length > 0) releaseAbandoned();
}

function activate(link: Link): void {
  link._outerLink = link._source._activeLink;
  link._source._activeLink = link;
}

/** Subscribes the running observer or derived value, if any. An existing link keeps its place. */
export function track(source: Source): void {
  const subscriber = context._frame._subscriber;
  if (subscriber === undefined) return;
  const link = source._activeLink;
  if (link !== undefined && link._subscriber === subscriber) link._confirmed = true;
  else activate(subscribe(subscriber, source));
  context._version++;
}

function startRun(subscriber: Subscriber): void {
  for (let link = subscriber._nextLink; link !== undefined; link = link._nextLink) {
    activate(link);
    link._confirmed = false;
  }
  subscriber._subscriber = subscriber;
}

/** A trigger skips the subscribers of a value that is already stale. This makes the next one reach them. */
export function renotifyStale(): void {
  context._epoch++;
  context._version++;
}

/** Leaves `subscriber` linked to all that it had, whatever its run has watched. */
export function keepAllLinks(subscriber: Subscriber): void {
  for (let link = subscriber._nextLink; link !== undefined; link = link._nextLink) {
    link._confirmed = true;
  }
  // The kept links may lead to stale values, or to flags that fired during the run, which triggers skip.
  renotifyStale();
}

/** Runs `fn`, and leaves `subscriber` linked to exactly what it watched. A throw drops nothing. */
export function runTracked<Result>(subscriber: Subscriber, fn: () => Result): Result {
  startRun(subscriber);
  let hasThrown = false;
  try {
    return enter(subscriber, fn);
  } catch (error) {
    hasThrown = true;
    throw error;
  } finally {
    // After a throw, the links are restored without a call: the stack may have no room for one.
    subscriber._subscriber = undefined;
    let previous: Subscriber | Link = subscriber;
    for (let link = subscriber._nextLink; link !== undefined; link = link._nextLink) {
      link._source._activeLink = link._outerLink;
      link._outerLink = undefined;
      if (hasThrown) link._confirmed = true;
      if (link._confirmed === true) previous = link;
      else unlink(previous, link);
    }
    if (hasThrown) renotifyStale();
    if (maybeAbandoned.length > 0) releaseAbandoned();
  }
}
