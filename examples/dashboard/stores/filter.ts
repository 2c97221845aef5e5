// What the visitor has chosen: a city, and a brush on each histogram.
import { defineStore } from "gargoyle-flags";
import { EVERYTHING, type Filter, type Range } from "../data/queries.js";
import type { Column } from "../data/table.js";

export const filterStore = defineStore("filter", (session) => {
  const { derive, trigger, watch } = session.init("city", "price brush", "minutes brush");
  const filter: Filter = { city: undefined, price: EVERYTHING, minutes: EVERYTHING };

  const deriveBrush = (column: Column) =>
    derive(function readBrush() {
      watch(`${column} brush`);
      return filter[column];
    });

  return {
    city: derive(function readCity() {
      watch("city");
      return filter.city;
    }),
    brush: { price: deriveBrush("price"), minutes: deriveBrush("minutes") },

    setCity(city: Filter["city"]) {
      filter.city = city;
      trigger("city");
    },

    setBrush(column: Column, range: Range) {
      // A pointer moves many times within one bin.
      if (range.from === filter[column].from && range.to === filter[column].to) return;
      filter[column] = range;
      trigger(`${column} brush`);
    },
  };
});
