// The orders. Each column has a flag, so an edit refreshes only what reads that column.
import { defineStore } from "gargoyle-flags";
import { append, COLUMNS, createTable, type Column, type Order } from "../data/table.js";

type Values = Record<Column, number>;

export const ordersStore = defineStore("orders", (session) => {
  const { derive, trigger, watch } = session.init("rows", "price", "minutes", "edits");
  const table = createTable(Number(session.data.rows ?? 1_000_000), 2026);
  const edits: { row: number; before: Values }[] = [];

  const findChanged = (row: number, values: Values): Column[] =>
    COLUMNS.filter((column) => table[column][row] !== values[column]);

  function write(row: number, values: Values): void {
    for (const column of findChanged(row, values)) {
      table[column][row] = values[column];
      trigger(column);
    }
  }

  return {
    capacity: table.city.length,

    /** For a derived value, which then follows these columns, and new rows. */
    read(...columns: Column[]) {
      watch("rows");
      watch(columns);
      return table;
    },

    editCount: derive(function countEdits() {
      watch("edits");
      return edits.length;
    }),

    /** One step of Undo, unless it changes nothing. */
    edit(row: number, values: Values) {
      if (findChanged(row, values).length === 0) return;
      edits.push({ row, before: { price: table.price[row]!, minutes: table.minutes[row]! } });
      write(row, values);
      trigger("edits");
    },

    undo() {
      const last = edits.pop();
      if (!last) return;
      write(last.row, last.before);
      trigger("edits");
    },

    /** Returns false if there was no room for them all. */
    add(orders: Order[]): boolean {
      const haveFitted = orders.every((order) => append(table, order));
      trigger("rows");
      return haveFitted;
    },
  };
});
