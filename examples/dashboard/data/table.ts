// The data: one typed array for each column. Nothing in this folder knows of flags.

export const CITIES = ["Lisbon", "Lyon", "Leipzig", "Leeds", "Lund"];
/** Prices and minutes are whole numbers below this. */
export const LIMIT = 120;

export const COLUMNS = ["price", "minutes"] as const;

export type Column = (typeof COLUMNS)[number];
export type Order = { city: number; price: number; minutes: number };
export type Table = { length: number } & Record<keyof Order, Uint8Array>;

/** Returns a function that makes up one order after another, the same ones for the same seed. */
export function createGenerator(seed: number): () => Order {
  let state = seed;
  function random(): number {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  }
  const bell = (): number => random() + random() + random() - 1.5;
  const clamp = (value: number): number => Math.min(LIMIT - 1, Math.max(0, Math.round(value)));

  return () => {
    const city = Math.floor(random() ** 1.3 * CITIES.length);
    const isParty = random() < 0.22;
    const price = clamp(isParty ? 82 + 26 * bell() : 26 + 3 * city + 19 * bell());
    const minutes = clamp((16 + 4 * city + price * 0.42) * Math.exp(0.42 * bell()));
    return { city, price, minutes };
  };
}

/** Returns false if the table is full. */
export function append(table: Table, { city, price, minutes }: Order): boolean {
  if (table.length === table.city.length) return false;
  table.city[table.length] = city;
  table.price[table.length] = price;
  table.minutes[table.length] = minutes;
  table.length++;
  return true;
}

/** It has room to grow by half. */
export function createTable(length: number, seed: number): Table {
  const createColumn = (): Uint8Array => new Uint8Array(Math.ceil(length * 1.5));
  const table = { length: 0, city: createColumn(), price: createColumn(), minutes: createColumn() };
  const nextOrder = createGenerator(seed);
  while (table.length < length) append(table, nextOrder());
  return table;
}
