// The state of one detail panel. Each has a scope, so its flag is its own and one call ends it.
import type { Session } from "gargoyle-flags";
import { readRow, shareBelow, type Row } from "../data/queries.js";
import type { Column } from "../data/table.js";
import { ordersStore } from "./orders.js";

export type Detail = Row & { column: Column; share: number };

export function createDetail(parent: Session<never>, row: number) {
  const scope = parent.scope().init("ranking");
  const orders = ordersStore(parent);
  let column: Column = "price";

  return {
    scope,
    detail: scope.derive(function readDetail(): Detail {
      scope.watch("ranking");
      const table = orders.read("price", "minutes");
      return { ...readRow(table, row), column, share: shareBelow(table, column, row) };
    }),

    rankBy(chosen: Column) {
      column = chosen;
      scope.trigger("ranking");
    },
  };
}
