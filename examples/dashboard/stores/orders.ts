// The orders. Each column has a flag, so an edit refreshes only what reads that column.
import { defineStore } from "gargoyle-flags";
import { append, createTable, LIMIT, type Column, type Order } from "../data/table.js";

export const ordersStore = defineStore("orders", (session) => {
  const { derive, trigger, watch } = session.init("rows", "price", "minutes", "edits");
  const table = createTable(Number(session.data.rows ?? 1_000_000), 2026);
  const edits: { row: number; column: Column; before: number }[] = [];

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

    /** Returns a message, and changes nothing, if `text` is no valid entry. */
    edit(row: number, column: Column, text: string): string | undefined {
      const value = /^\s*\d+\s*$/.test(text) ? Number(text) : NaN;
      if (!(value < LIMIT)) return `“${text}” is not a whole number from 0 to ${LIMIT - 1}.`;
      const before = table[column][row]!;
      if (value === before) return undefined;
      edits.push({ row, column, before });
      table[column][row] = value;
      trigger(column);
      trigger("edits");
      return undefined;
    },

    undo() {
      const last = edits.pop();
      if (!last) return;
      table[last.column][last.row] = last.before;
      trigger(last.column);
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
