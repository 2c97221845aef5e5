import { EMITTERS, SIGNALS } from "./libraries.js";
import { times } from "./portable.js";

export const tally = { calls: 0 };

// Separate function literals, so that the engine cannot inline the one listener that it sees.
const makers = [
  () => () => void tally.calls++,
  () => () => void ++tally.calls,
  () => () => void (tally.calls += 1),
  () => () => void (tally.calls -= -1),
  () => () => void (tally.calls = tally.calls + 1),
  () => () => void (tally.calls = 1 + tally.calls),
];

export const createListeners = (count) => times(count, (index) => makers[index % makers.length]());

function flagWithListeners(library, count) {
  const flag = library.flag("flag");
  for (const listener of createListeners(count)) library.on(flag, listener);
  return flag;
}

function addFireAndStop(library, on) {
  const flag = library.flag("flag");
  const listeners = createListeners(5000);
  return () => {
    const stops = listeners.map((listener) => on(flag, listener));
    library.fire(flag);
    for (const stop of stops) stop();
  };
}

const ALL = [...EMITTERS, ...SIGNALS];

/** `setUp` returns the operation to time, which must make `calls` listener calls. */
export const workloads = [
  {
    title: "20 flags with one listener each, fired in turn",
    peers: ALL,
    rival: "mitt",
    calls: () => 20,
    setUp(library) {
      const flags = times(20, (index) => library.flag(`flag${index}`));
      createListeners(20).forEach((listener, index) => library.on(flags[index], listener));
      return () => {
        for (const flag of flags) library.fire(flag);
      };
    },
  },
  {
    title: "One flag, 1,000 listeners",
    peers: ALL,
    rival: "signals",
    calls: () => 1000,
    setUp(library) {
      const flag = flagWithListeners(library, 1000);
      return () => library.fire(flag);
    },
  },
  {
    title: "100 triggers, then one delivery to 100 listeners",
    peers: ALL,
    rival: "signals",
    calls: (name) => (EMITTERS.includes(name) ? 100 * 100 : 100),
    setUp(library) {
      const flag = flagWithListeners(library, 100);
      return () => library.burst(flag, 100);
    },
  },
  {
    title: "Add 5,000 listeners, stop them in scattered order",
    peers: ALL,
    rival: "signals",
    // An effect runs when it is added. The closing trigger must reach nobody.
    calls: (name) => (SIGNALS.includes(name) ? 5000 : 0),
    setUp(library) {
      const flag = library.flag("flag");
      const listeners = createListeners(5000);
      return () => {
        const stops = listeners.map((listener) => library.on(flag, listener));
        for (let index = 0; index < 5000; index++) stops[(index * 2039) % 5000]();
        library.fire(flag);
      };
    },
  },
  {
    title: "Add 5,000 listeners with a name, fire and stop them",
    peers: SIGNALS,
    rival: "signals",
    calls: (name) => (SIGNALS.includes(name) ? 10_000 : 5000),
    setUp: (library) => addFireAndStop(library, library.onNamed ?? library.on),
  },
  {
    title: "The same with no name",
    peers: SIGNALS,
    rival: "signals",
    calls: (name) => (SIGNALS.includes(name) ? 10_000 : 5000),
    setUp: (library) => addFireAndStop(library, library.on),
  },
  {
    title: "1,000 observers of three flags, one fired",
    peers: SIGNALS,
    rival: "signals",
    calls: () => 1000,
    setUp({ flag, watch, observe, fire }) {
      const [a, b, c] = ["a", "b", "c"].map(flag);
      for (const listener of createListeners(1000)) {
        observe(() => {
          watch(a);
          watch(b);
          watch(c);
          listener();
        });
      }
      return () => fire(b);
    },
  },
  {
    title: "30 chains of 30 derived values on one flag",
    peers: SIGNALS,
    rival: "signals",
    calls: () => 30,
    setUp({ flag, watch, observe, derive, read, fire }) {
      const source = flag("flag");
      for (const listener of createListeners(30)) {
        let end = derive(() => watch(source) + 1);
        for (let depth = 1; depth < 30; depth++) {
          const previous = end;
          end = derive(() => read(previous) + 1);
        }
        let last;
        observe(() => {
          const value = read(end);
          if (value !== last) listener();
          last = value;
        });
      }
      return () => fire(source);
    },
  },
  {
    title: "1,000 scopes with a flag and a listener each, fired in turn",
    peers: SIGNALS,
    rival: "signals",
    calls: () => 1000,
    setUp(library) {
      // Signals have no scopes, so a module there is just a signal with an effect.
      const withoutScope = (listener) => {
        const flag = library.flag("own");
        library.on(flag, listener);
        return () => library.fire(flag);
      };
      const modules = createListeners(1000).map(library.module ?? withoutScope);
      return () => {
        for (const fire of modules) fire();
      };
    },
  },
  {
    title: "Heap per listener",
    peers: ALL,
    rival: "signals",
    heap: true,
  },
];
