// Plain loops over the table. Each returns what a part of the page shows.
import { CITIES, LIMIT, type Column, type Table } from "./table.js";

/** It includes `from`, and stops before `to`. */
export type Range = { from: number; to: number };
export type Filter = { city: number | undefined } & Record<Column, Range>;
export type Summary = { count: number; total: number; revenue: number; meanMinutes: number };
export type Row = { row: number; city: string; price: number; minutes: number };

export const EVERYTHING: Range = { from: 0, to: LIMIT };
export const BIN_WIDTH = 2;

export const otherThan = (column: Column): Column => (column === "price" ? "minutes" : "price");
export const isBrushed = ({ from, to }: Range): boolean => to - from < LIMIT;

/** For each value, 1 if it passes and 0 if not. To add these up is faster than to branch. */
function maskOf({ from, to }: Range): Uint8Array {
  return new Uint8Array(LIMIT).fill(1, from, to);
}

function maskOfCity(city: number | undefined): Uint8Array {
  return maskOf(city === undefined ? EVERYTHING : { from: city, to: city + 1 });
}

/** A histogram of `column`, among the orders of `city` that pass the other column's brush. */
export function countByBin(
  table: Table,
  column: Column,
  city: Filter["city"],
  brush: Range,
): Uint32Array {
  const { length, city: cities, [column]: values, [otherThan(column)]: others } = table;
  const isInCity = maskOfCity(city);
  const isInBrush = maskOf(brush);
  const byValue = new Int32Array(LIMIT);
  for (let row = 0; row < length; row++) {
    byValue[values[row]!]! += isInCity[cities[row]!]! & isInBrush[others[row]!]!;
  }
  const counts = new Uint32Array(LIMIT / BIN_WIDTH);
  byValue.forEach((count, value) => (counts[Math.floor(value / BIN_WIDTH)]! += count));
  return counts;
}

/** Fills `buffer` with the rows that pass, and returns the part of it that they take. */
export function findMatches(table: Table, filter: Filter, buffer: Uint32Array): Uint32Array {
  const { length, city, price, minutes } = table;
  const isInCity = maskOfCity(filter.city);
  const hasPrice = maskOf(filter.price);
  const hasMinutes = maskOf(filter.minutes);
  let count = 0;
  for (let row = 0; row < length; row++) {
    buffer[count] = row;
    count += isInCity[city[row]!]! & hasPrice[price[row]!]! & hasMinutes[minutes[row]!]!;
  }
  return buffer.subarray(0, count);
}

export function summarise({ length, price, minutes }: Table, matches: Uint32Array): Summary {
  let revenue = 0;
  let allMinutes = 0;
  for (let at = 0; at < matches.length; at++) {
    revenue += price[matches[at]!]!;
    allMinutes += minutes[matches[at]!]!;
  }
  return {
    count: matches.length,
    total: length,
    revenue,
    meanMinutes: allMinutes / matches.length,
  };
}

export function readRow({ city, price, minutes }: Table, row: number): Row {
  return { row, city: CITIES[city[row]!]!, price: price[row]!, minutes: minutes[row]! };
}

/** The share of all orders whose value in `column` is below that of `row`. */
export function shareBelow(table: Table, column: Column, row: number): number {
  const { length, [column]: values } = table;
  const isBelow = maskOf({ from: 0, to: values[row]! });
  let count = 0;
  for (let at = 0; at < length; at++) count += isBelow[values[at]!]!;
  return count / length;
}

export const PAGE_SIZE = 10;
export type Page = { first: number; count: number; rows: Row[] };

/** The visible rows. A filter may have left fewer than the table was scrolled past. */
export function readPage(table: Table, matches: Uint32Array, scrolledPast: number): Page {
  const first = Math.max(0, Math.min(scrolledPast, matches.length - PAGE_SIZE));
  const rows = [...matches.subarray(first, first + PAGE_SIZE)].map((row) => readRow(table, row));
  return { first, count: matches.length, rows };
}
