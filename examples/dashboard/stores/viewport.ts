// The few rows that the table shows.
import { defineStore } from "gargoyle-flags";
import { readPage } from "../data/queries.js";
import { ordersStore } from "./orders.js";
import { resultsStore } from "./results.js";

export const viewportStore = defineStore("viewport", (session) => {
  const { derive, trigger, watch } = session.init("scroll");
  const orders = ordersStore();
  const { matches } = resultsStore();
  let scrolledPast = 0;

  return {
    page: derive(function readVisibleRows() {
      watch("scroll");
      return readPage(orders.read("price", "minutes"), matches(), scrolledPast);
    }),

    scrollTo(first: number) {
      if (first === scrolledPast) return;
      scrolledPast = first;
      trigger("scroll");
    },
  };
});
