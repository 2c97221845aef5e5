// One thin driver for each library. `fire` and `burst` return once every listener has run.

function emitterDriver(emitter, on) {
  return {
    flag: (name) => name,
    on,
    fire: (name) => emitter.emit(name),
    burst(name, times) {
      for (let index = 0; index < times; index++) emitter.emit(name);
    },
  };
}

function onAndOff(emitter) {
  return emitterDriver(emitter, (name, listener) => {
    emitter.on(name, listener);
    return () => emitter.off(name, listener);
  });
}

function flagsDriver({ createSession }) {
  const { init, on, trigger, flush, watch, observe, derive, scope } = createSession();
  return {
    module(listener) {
      const own = scope().init("own");
      own.on("own", listener);
      return () => {
        own.trigger("own");
        own.flush();
      };
    },
    flag: (name) => (init(name), name),
    on,
    onNamed: (name, listener) => on(name, listener, { name: "listener" }),
    fire(name) {
      trigger(name);
      flush();
    },
    burst(name, times) {
      for (let index = 0; index < times; index++) trigger(name);
      flush();
    },
    watch,
    observe,
    derive,
    read: (derived) => derived(),
  };
}

export const libraries = {
  "gargoyle-flags": async () => flagsDriver(await import("gargoyle-flags")),

  async mitt() {
    return onAndOff((await import("mitt")).default());
  },

  async nanoevents() {
    const emitter = (await import("nanoevents")).createNanoEvents();
    return emitterDriver(emitter, (name, listener) => emitter.on(name, listener));
  },

  async eventemitter3() {
    return onAndOff(new (await import("eventemitter3")).EventEmitter());
  },

  async "alien-signals"() {
    const { signal, effect, computed, startBatch, endBatch } = await import("alien-signals");
    let version = 0;
    return {
      flag: () => signal(0),
      on: (flag, listener) =>
        effect(() => {
          flag();
          listener();
        }),
      fire: (flag) => flag(++version),
      burst(flag, times) {
        startBatch();
        for (let index = 0; index < times; index++) flag(++version);
        endBatch();
      },
      watch: (flag) => flag(),
      observe: effect,
      derive: computed,
      read: (derived) => derived(),
    };
  },

  async "preact-signals"() {
    const { signal, effect, computed, batch } = await import("@preact/signals-core");
    let version = 0;
    return {
      flag: () => signal(0),
      on: (flag, listener) =>
        effect(() => {
          void flag.value;
          listener();
        }),
      fire: (flag) => (flag.value = ++version),
      burst: (flag, times) =>
        batch(() => {
          for (let index = 0; index < times; index++) flag.value = ++version;
        }),
      watch: (flag) => flag.value,
      observe: effect,
      derive: computed,
      read: (derived) => derived.value,
    };
  },
};

export const SIGNALS = ["alien-signals", "preact-signals"];
export const EMITTERS = ["mitt", "nanoevents", "eventemitter3"];
