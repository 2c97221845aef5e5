import { defineStore } from "gargoyle-flags";

export type Item = { name: string; price: number; quantity: number };

export const cartStore = defineStore("cart", (session) => {
  // Copied, as what a server sent may be frozen, or be a framework's proxy.
  const items = ((session.data.items ?? []) as Item[]).map((item) => ({ ...item }));
  const { derive, trigger, watch } = session.init("cart", items);
  return {
    items,
    total: derive(() => {
      watch("cart");
      return items.reduce((sum, item) => sum + item.price * item.quantity, 0);
    }),
    addOne(name: string): void {
      let item = items.find((each) => each.name === name);
      if (!item) items.push((item = { name, price: 2, quantity: 0 }));
      item.quantity++;
      session.init(item);
      trigger("cart", item);
    },
  };
});
