// 100,000 rows and a view of their total, in each library as its docs teach. A driver takes the rows
// and `show`, and returns `edit(step)`, which adds one to every `step`th row and lets the view run.

function totalOf(rows) {
  let total = 0;
  for (const row of rows) total += row.price * row.quantity;
  return total;
}

function addInPlace(rows, step) {
  for (let index = 0; index < rows.length; index += step) rows[index].quantity++;
}

export const stores = {
  "Plain JavaScript": async () => (rows, show) => {
    show(totalOf(rows));
    return (step) => {
      addInPlace(rows, step);
      show(totalOf(rows));
    };
  },

  async "gargoyle-flags"() {
    const { createSession } = await import("gargoyle-flags");
    return (rows, show) => {
      const { derive, flush, observe, trigger, watch } = createSession().init("rows");
      const total = derive(() => (watch("rows"), totalOf(rows)));
      observe(() => show(total()));
      return (step) => {
        addInPlace(rows, step);
        trigger("rows");
        flush();
      };
    };
  },

  "Vue `shallowRef` and `triggerRef`": () => inVue(true),
  "zustand, by hand": () => inZustand(false),
  "zustand with Immer": () => inZustand(true),

  async MobX() {
    const { autorun, computed, observable, runInAction } = await import("mobx");
    return (rows, show) => {
      const state = observable({ rows });
      const total = computed(() => totalOf(state.rows));
      autorun(() => show(total.get()));
      return (step) => runInAction(() => addInPlace(state.rows, step));
    };
  },

  "Vue `reactive`": () => inVue(false),

  async valtio() {
    const { proxy, snapshot, subscribe } = await import("valtio/vanilla");
    return (rows, show) => {
      const state = proxy({ rows });
      const view = () => show(totalOf(snapshot(state).rows));
      subscribe(state, view);
      view();
      // Its subscribers run in a microtask.
      return async (step) => addInPlace(state.rows, step);
    };
  },
};

async function inVue(isShallow) {
  const { computed, nextTick, reactive, shallowRef, triggerRef, watchEffect } = await import("vue");
  return (rows, show) => {
    const state = isShallow ? shallowRef(rows) : reactive({ value: rows });
    const total = computed(() => totalOf(state.value));
    watchEffect(() => show(total.value));
    return (step) => {
      addInPlace(state.value, step);
      if (isShallow) triggerRef(state);
      return nextTick();
    };
  };
}

async function inZustand(usesImmer) {
  const { createStore } = await import("zustand/vanilla");
  const { immer } = await import("zustand/middleware/immer");
  const byHand = (step) => (state) => ({
    rows: state.rows.map((row, index) =>
      index % step ? row : { ...row, quantity: row.quantity + 1 },
    ),
  });
  const onDraft = (step) => (state) => addInPlace(state.rows, step);
  return (rows, show) => {
    const store = createStore(usesImmer ? immer(() => ({ rows })) : () => ({ rows }));
    const view = () => show(totalOf(store.getState().rows));
    store.subscribe(view);
    view();
    return (step) => store.setState((usesImmer ? onDraft : byHand)(step));
  };
}
