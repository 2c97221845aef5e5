// All that follows from the orders and the filter. It has no flag and no action of its own.
import { defineStore } from "gargoyle-flags";
import { countByBin, findMatches, isBrushed, otherThan, summarise } from "../data/queries.js";
import type { Column } from "../data/table.js";
import { filterStore } from "./filter.js";
import { ordersStore } from "./orders.js";

export const resultsStore = defineStore("results", ({ derive }) => {
  const orders = ordersStore();
  const { city, brush } = filterStore();
  // Refilled each time, so that a brush step allocates nothing large.
  const buffer = new Uint32Array(orders.capacity);

  const matches = derive(function matchOrders() {
    const filter = { city: city(), price: brush.price(), minutes: brush.minutes() };
    return findMatches(orders.read("price", "minutes"), filter, buffer);
  });

  const deriveCounts = (column: Column) =>
    derive(function countBins() {
      const other = otherThan(column);
      // The other column matters only while it is brushed.
      const columns = isBrushed(brush[other]()) ? [column, other] : [column];
      return countByBin(orders.read(...columns), column, city(), brush[other]());
    });

  return {
    matches,
    counts: { price: deriveCounts("price"), minutes: deriveCounts("minutes") },
    summary: derive(function summariseMatches() {
      return summarise(orders.read("price", "minutes"), matches());
    }),
  };
});
