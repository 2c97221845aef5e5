// Runs in the page: a keyed table of memoised rows, in each library as its docs teach.
import { createSession } from "gargoyle-flags";
import { useSnapshot, useWatch } from "gargoyle-flags/react";
import { createElement as h, memo } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { create } from "zustand";
import { createRows } from "./portable.js";

const SIZE = 1000;

document.head.insertAdjacentHTML("beforeend", "<style>.chosen { background: gold }</style>");

const drawRow = ({ id, name }, isChosen) =>
  h("tr", { className: isChosen ? "chosen" : "" }, h("td", null, id), h("td", null, name));
const drawTable = (rows, Row) =>
  h(
    "table",
    null,
    h(
      "tbody",
      null,
      rows.map((row) => h(Row, { key: row.id, row })),
    ),
  );

function swapIn(rows) {
  [rows[1], rows[SIZE - 2]] = [rows[SIZE - 2], rows[1]];
  return rows;
}

function withFlags(hasRowFlags) {
  const session = createSession().init("rows", "chosen");
  const state = { rows: [], chosen: undefined };
  let chosenRow;
  const useRows = hasRowFlags ? useWatch : useSnapshot;
  const Row = memo(
    hasRowFlags
      ? ({ row }) => {
          const read = () => ({ name: row.name, isChosen: state.chosen === row.id });
          const { name, isChosen } = useWatch(row, read, session);
          return drawRow({ id: row.id, name }, isChosen);
        }
      : ({ row }) =>
          drawRow(
            row,
            useSnapshot("chosen", () => state.chosen === row.id, session),
          ),
  );
  return {
    Table: () =>
      drawTable(
        useRows("rows", () => state.rows, session),
        Row,
      ),
    create(rows) {
      state.rows = rows;
      if (hasRowFlags) session.init(rows);
      session.trigger("rows");
    },
    edit() {
      for (let at = 0; at < SIZE; at += 10) {
        state.rows[at].name += "!";
        if (hasRowFlags) session.trigger(state.rows[at]);
      }
      if (!hasRowFlags) session.trigger("rows");
    },
    choose(at) {
      const row = state.rows[at];
      state.chosen = row.id;
      session.trigger(hasRowFlags ? [chosenRow ?? row, row] : "chosen");
      chosenRow = row;
    },
    swap() {
      swapIn(state.rows);
      session.trigger("rows");
    },
    remove() {
      state.rows.splice(500, 1);
      session.trigger("rows");
    },
  };
}

function withZustand() {
  const useStore = create(() => ({ rows: [], chosen: undefined }));
  const setRows = (change) => useStore.setState(({ rows }) => ({ rows: change(rows) }));
  const Row = memo(({ row }) =>
    drawRow(
      row,
      useStore((state) => state.chosen === row.id),
    ),
  );
  return {
    Table: () =>
      drawTable(
        useStore((state) => state.rows),
        Row,
      ),
    create: (rows) => setRows(() => rows),
    edit: () =>
      setRows((rows) => rows.map((row, at) => (at % 10 ? row : { ...row, name: `${row.name}!` }))),
    choose: (at) => useStore.setState(({ rows }) => ({ chosen: rows[at].id })),
    swap: () => setRows((rows) => swapIn([...rows])),
    remove: () => setRows((rows) => rows.toSpliced(500, 1)),
  };
}

const variants = {
  snapshot: () => withFlags(false),
  rowFlags: () => withFlags(true),
  zustand: withZustand,
};

/** The mean time of each operation over ten calls, up to React's commit and to the end of its frame. */
globalThis.sample = async (variant) => {
  const app = variants[variant]();
  const container = document.body.appendChild(document.createElement("div"));
  const root = createRoot(container);
  flushSync(() => root.render(h(app.Table)));
  const figures = {};

  async function run(action) {
    // At the start of a frame, so that no wait for one is timed.
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    action();
    // React and the views that compare both work in microtasks.
    for (let tick = 0; tick < 5; tick++) await null;
    const script = performance.now() - start;
    await globalThis.scheduler.postTask(() => {}, { priority: "user-blocking" });
    return { script, frame: performance.now() - start };
  }

  async function measure(name, action, isRight, prepare) {
    for (let time = 0; time < 10; time++) {
      const input = await prepare?.();
      const times = await run(() => action(input ?? time));
      for (const [part, ms] of Object.entries(times))
        figures[`${name} ${part}`] = (figures[`${name} ${part}`] ?? 0) + ms / 10;
      if (!isRight(container.querySelectorAll("tr"), time)) throw new Error(`${name} went wrong`);
    }
  }

  async function empty() {
    await run(() => app.create([]));
    return createRows(SIZE);
  }
  await measure("create", app.create, (rows) => rows.length === SIZE, empty);
  await measure("edit", app.edit, (rows, time) =>
    rows[990].textContent.endsWith("!".repeat(time + 1)),
  );
  await measure(
    "choose",
    app.choose,
    (rows, time) => container.querySelector(".chosen") === rows[time],
  );
  await measure(
    "swap",
    app.swap,
    (rows, time) => rows[1].firstChild.textContent === (time % 2 ? "1" : "998"),
  );
  await measure("remove", app.remove, (rows, time) => rows.length === SIZE - time - 1);
  root.unmount();
  container.remove();
  return figures;
};
