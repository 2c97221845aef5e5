// Runs in the page: 5,000 components that each watch one row.
import { createSession, getSession, watch } from "gargoyle-flags";
import { SessionProvider, useWatch } from "gargoyle-flags/react";
import { createContext, createElement, useContext } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { createStore, useStore } from "zustand";
import { time } from "./portable.js";

const withFlags = (useName) => (rows, isProvided) => {
  const session = (isProvided ? createSession() : getSession()).init(rows);
  return {
    provide: (children) => createElement(SessionProvider, { session }, children),
    Row: ({ id }) => createElement("li", null, useName(rows[id])),
    rename(id, name) {
      rows[id].name = name;
      session.trigger(rows[id]);
    },
  };
};

const StoreContext = createContext();

const variants = {
  listed: withFlags((row) => useWatch(row, () => row.name)),
  "function-first": withFlags((row) => useWatch(() => (watch(row), row.name))),
  zustand(rows, isProvided) {
    const store = createStore(() => ({ rows }));
    const useName = (id) =>
      useStore(isProvided ? useContext(StoreContext) : store, (state) => state.rows[id].name);
    return {
      provide: (children) => createElement(StoreContext, { value: store }, children),
      Row: ({ id }) => createElement("li", null, useName(id)),
      rename: (id, name) =>
        store.setState((state) => ({ rows: state.rows.with(id, { id, name }) })),
    };
  },
};

/** One mount, in lists of `length`, and 500 edits. `flushSync` runs the effects too, and the page is never laid out. */
globalThis.sample = (variant, isProvided, length) => {
  const rows = Array.from({ length: 5000 }, (_, id) => ({ id, name: `row ${id}` }));
  const { provide, Row, rename } = variants[variant](rows, isProvided);
  const container = document.body.appendChild(document.createElement("div"));
  const root = createRoot(container);
  const items = rows.map(({ id }) => createElement(Row, { id, key: id }));
  const listOf = (_, key) =>
    createElement("ul", { key }, items.slice(key * length, (key + 1) * length));
  const lists = Array.from({ length: 5000 / length }, listOf);
  const tree = isProvided ? provide(lists) : lists;
  globalThis.gc();
  const mount = time(() => flushSync(() => root.render(tree)));
  const edits = time(() => {
    for (let id = 0; id < 5000; id += 10) flushSync(() => rename(id, "edited"));
  });
  const shown = [...container.querySelectorAll("li")];
  const edited = shown.filter((item) => item.textContent === "edited");
  if (shown.length !== 5000 || edited.length !== 500) throw new Error("The page is wrong");
  root.unmount();
  container.remove();
  return { mount, edit: edits / 500 };
};
