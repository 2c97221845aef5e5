// One small app, a list with a button, in each library as its own docs teach it.
import { inReact, plain, SMALL_APP } from "../tests/small-app.js";

const MITT = `import mitt from "mitt";
  const [bus, rows] = [mitt(), ["setosa"]];
  const read = () => rows.join(", ");
  function add() { rows.push("virginica"); bus.emit("rows"); }`;

const NANOSTORES = `import { atom, computed } from "nanostores";
  const rows = atom(["setosa"]);
  const text = computed(rows, (all) => all.join(", "));
  const add = () => rows.set([...rows.get(), "virginica"]);`;

const JOTAI = `import { atom } from "jotai/vanilla";
  const rows = atom(["setosa"]);
  const text = atom((get) => get(rows).join(", "));
  const addRow = atom(null, (get, set) => set(rows, [...get(rows), "virginica"]));`;

const VALTIO = `import { proxy } from "valtio/vanilla";
  const rows = proxy(["setosa"]);
  const add = () => rows.push("virginica");`;

const signalsFrom = (entry) => `import { computed, signal } from "${entry}";
  const rows = signal(["setosa"]);
  const text = computed(() => rows.value.join(", "));
  const add = () => void (rows.value = [...rows.value, "virginica"]);`;

function zustandWith(imports, initialiser) {
  const read = `(state) => state.rows.join(", ")`;
  return {
    plain: plain(
      `${imports} import { createStore } from "zustand/vanilla"; const store = createStore(${initialiser});`,
      `const { add } = store.getState(); const show = (state) => draw((${read})(state));
      show(store.getState()); store.subscribe(show);`,
    ),
    react: inReact(
      `${imports} import { create } from "zustand"; const useRows = create(${initialiser});`,
      `useRows(${read})`,
      "useRows((state) => state.add)",
    ),
  };
}

/** `plain` exports `start(button)`, and `react` exports `App`. */
export const SMALL_APPS = {
  "gargoyle-flags": SMALL_APP,
  mitt: {
    plain: plain(MITT, `draw(read()); bus.on("rows", () => draw(read()));`),
    react: inReact(
      `${MITT} import { useSyncExternalStore } from "react";
      function subscribe(onChange) { bus.on("rows", onChange); return () => bus.off("rows", onChange); }`,
      "useSyncExternalStore(subscribe, read)",
    ),
  },
  nanostores: {
    plain: plain(NANOSTORES, "text.subscribe(draw);"),
    react: inReact(`${NANOSTORES} import { useStore } from "@nanostores/react";`, "useStore(text)"),
  },
  zustand: zustandWith(
    "",
    `(set) => ({ rows: ["setosa"], add: () => set(({ rows }) => ({ rows: [...rows, "virginica"] })) })`,
  ),
  "zustand with Immer": zustandWith(
    `import { immer } from "zustand/middleware/immer";`,
    `immer((set) => ({ rows: ["setosa"], add: () => set(({ rows }) => void rows.push("virginica")) }))`,
  ),
  jotai: {
    plain: plain(
      `${JOTAI} import { createStore } from "jotai/vanilla";`,
      `const store = createStore(); const add = () => store.set(addRow); const show = () => draw(store.get(text));
      show(); store.sub(text, show);`,
    ),
    react: inReact(
      `${JOTAI} import { useAtomValue, useSetAtom } from "jotai/react";`,
      "useAtomValue(text)",
      "useSetAtom(addRow)",
    ),
  },
  valtio: {
    plain: plain(
      `${VALTIO} import { subscribe } from "valtio/vanilla";`,
      `const show = () => draw(rows.join(", ")); show(); subscribe(rows, show);`,
    ),
    react: inReact(
      `${VALTIO} import { useSnapshot } from "valtio/react";`,
      `useSnapshot(rows).join(", ")`,
    ),
  },
  "Preact signals": {
    plain: plain(
      `${signalsFrom("@preact/signals-core")} import { effect } from "@preact/signals-core";`,
      "effect(() => draw(text.value));",
    ),
    react: inReact(signalsFrom("@preact/signals-react"), "text"),
  },
};
