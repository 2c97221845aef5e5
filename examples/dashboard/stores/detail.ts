// The state of one detail panel. Each has a scope, so its flags are its own and one call ends it.
import type { Session } from "gargoyle-flags";
import { readRow, shareBelow, type Row } from "../data/queries.js";
import { COLUMNS, LIMIT, type Column } from "../data/table.js";
import { ordersStore } from "./orders.js";

export type Detail = Row & { column: Column; share: number };
export type Entries = Record<Column, string>;
export type Refusal = { column: Column; text: string };

const isValid = (text: string): boolean => /^\s*\d+\s*$/.test(text) && Number(text) < LIMIT;

export function createDetail(parent: Session<never>, row: number) {
  const scope = parent.scope().init("ranking", "refusal");
  const orders = ordersStore(parent);
  let column: Column = "price";
  let refusal: Refusal | undefined;

  return {
    scope,
    detail: scope.derive(function readDetail(): Detail {
      scope.watch("ranking");
      const table = orders.read("price", "minutes");
      return { ...readRow(table, row), column, share: shareBelow(table, column, row) };
    }),
    refusal: scope.derive(function readRefusal() {
      scope.watch("refusal");
      return refusal;
    }),

    rankBy(chosen: Column) {
      column = chosen;
      scope.trigger("ranking");
    },

    /** Saves both entries, or neither. Returns the column whose entry it refuses. */
    save(entries: Entries): Column | undefined {
      const refused = COLUMNS.find((each) => !isValid(entries[each]));
      if (!refused) orders.edit(row, { price: +entries.price, minutes: +entries.minutes });
      refusal = refused && { column: refused, text: entries[refused] };
      scope.trigger("refusal");
      return refused;
    },
  };
}
