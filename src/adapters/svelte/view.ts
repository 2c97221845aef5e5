// A view as a Svelte store. It is subscribed for as long as the store has subscribers.
import type { Stop } from "gargoyle-flags";
import { tick } from "svelte";
import type { Readable } from "svelte/store";
import { callEach, report, valueOf, type Reading, type View } from "../../internal/index.js";
import type { Provided } from "../shared/session.js";
import { checkFlags, commit, readOrKeep, stackIfDiagnosed } from "../shared/view.js";
import { toQuery, unsubscribe, type AdapterView, type ViewKind } from "../shared/view.js";
import { followState } from "./runes.js";

interface Subscriber {
  run(value: unknown): void;
  /** What it was last given. */
  value: unknown;
}

/** A throw would jam the one queue that all Svelte stores share, and the view may be about to go. */
async function reportIfStillShown(view: View, reading: Reading): Promise<void> {
  await tick();
  if (view._stop && view._shown === reading) report(reading._query.session, reading._value);
}

export function createViewStore(
  name: string,
  kind: ViewKind,
  args: unknown[],
  findProvided: () => Provided,
): Readable<unknown> {
  const query = checkFlags(toQuery(kind, args, findProvided));
  const subscribers = new Set<Subscriber>();
  const view: AdapterView = {
    _name: name,
    _kind: kind,
    _component: stackIfDiagnosed(),
    // A store reads at each notification, so many triggers must come as one.
    _sync: false,
    _notify: () => publish(follower.start()),
  };
  const follower = followState(() => readOrKeep(view, query, view._last), publish);

  function publish(reading: Reading): void {
    const isNew = reading !== view._shown;
    commit(view, reading);
    if (reading._failed) {
      void reportIfStillShown(view, reading);
      return;
    }
    callEach(subscribers, (subscriber) => {
      // One that came later has read for itself, and may have got another value.
      if (!isNew && Object.is(subscriber.value, reading._value)) return;
      subscriber.value = reading._value;
      subscriber.run(reading._value);
    });
  }

  function stop(): void {
    follower.stop();
    unsubscribe(view);
    view._last = undefined;
    view._shown = undefined;
  }

  function subscribe(run: (value: unknown) => void): Stop {
    const subscriber: Subscriber = { run, value: undefined };
    if (subscribers.size === 0) {
      const first = follower.start();
      // A throw here leaves the caller nothing to unsubscribe with.
      if (first._failed) stop();
      valueOf(first);
      subscribers.add(subscriber);
      publish(first);
    } else {
      // A trigger may still be on its way to the view, so this one reads for itself.
      subscriber.value = valueOf(readOrKeep({ ...view, _stop: undefined }, query, undefined));
      subscribers.add(subscriber);
      run(subscriber.value);
    }
    return () => {
      if (subscribers.delete(subscriber) && subscribers.size === 0) stop();
    };
  }

  return { subscribe };
}
