// Who is subscribed to what.
import { context, enter } from "./context.js";
import { append, remove } from "./list.js";
import type { Derived, Link, Source, Subscriber, Watcher } from "./nodes.js";

/** Stale derived values that may have no reader left. A work list, as chains can be very deep. */
export const maybeAbandoned: Derived[] = [];

export function subscribe(subscriber: Subscriber, source: Source): Link {
  const link: Link = {
    _previous: undefined,
    _next: undefined,
    _source: source,
    _subscriber: subscriber,
    _sibling: subscriber._links,
    _confirmed: true,
    _outerLink: undefined,
  };
  append(source, link);
  context._version++;
  return (subscriber._links = link);
}

function unlink(link: Link): void {
  const source = link._source;
  remove(source, link);
  if (source._staleSince) maybeAbandoned.push(source);
}

/** Unsubscribes `subscriber` from everything, and then each derived value that nobody needs. */
export function release(subscriber?: Subscriber): void {
  for (; (subscriber ??= maybeAbandoned.pop()); subscriber = undefined) {
    // A run in progress needs its links to the end.
    if (subscriber._tracking || (subscriber as Derived)._first) continue;
    for (let link = subscriber._links; link; link = link._sibling) unlink(link);
    subscriber._links = undefined;
  }
}

function activate(link: Link): void {
  link._outerLink = link._source._activeLink;
  link._source._activeLink = link;
}

/** Subscribes the running observer or derived value, if any. An existing link keeps its place. */
export function track(source: Source): void {
  const subscriber = context._subscriber;
  if (!subscriber) return;
  if (source._activeLink?._subscriber === subscriber) source._activeLink._confirmed = true;
  else activate(subscribe(subscriber, source));
  context._version++;
}

/** Runs `fn`, and leaves `subscriber` linked to exactly what it watched. A throw drops nothing. */
export function runTracked<Result>(
  subscriber: Subscriber,
  fn: () => Result,
  watcher: Watcher | undefined,
): Result {
  for (let link = subscriber._links; link; link = link._sibling) {
    link._confirmed = false;
    activate(link);
  }
  subscriber._tracking = true;
  try {
    return enter(fn, subscriber._scope, watcher, subscriber);
  } catch (error) {
    for (let link = subscriber._links; link; link = link._sibling) link._confirmed = true;
    context._version++;
    context._epoch++;
    throw error;
  } finally {
    subscriber._tracking = false;
    let kept: Link | undefined;
    for (let link = subscriber._links; link; link = link._sibling) {
      link._source._activeLink = link._outerLink;
      link._outerLink = undefined;
      if (link._confirmed) {
        kept = link;
      } else {
        unlink(link);
        if (kept) kept._sibling = link._sibling;
        else subscriber._links = link._sibling;
      }
    }
    release();
  }
}
