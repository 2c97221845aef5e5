import type { Item } from "./cart";

/** Stands in for a query. Its delay varies, so that requests interleave. */
export async function loadCart(user = "guest"): Promise<{ user: string; items: Item[] }> {
  await new Promise((resolve) => setTimeout(resolve, (user.length * 7) % 20));
  return { user, items: [{ name: `tea for ${user}`, price: 3, quantity: 1 }] };
}
