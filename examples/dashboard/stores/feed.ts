// Orders arrive 50 times a second, and join the table four times a second.
import { defineStore, throttle } from "gargoyle-flags";
import { createGenerator, type Order } from "../data/table.js";
import { ordersStore } from "./orders.js";

export const feedStore = defineStore("feed", (session) => {
  const { derive, on, onDispose, trigger, watch } = session.init("arrival", "feed");
  const orders = ordersStore();
  const nextOrder = createGenerator(7);
  const inbox: Order[] = [];
  let timer: ReturnType<typeof setInterval> | undefined;
  let isFull = false;

  function receive() {
    inbox.push(...Array.from({ length: 8 }, nextOrder));
    trigger("arrival");
  }

  function setLive(isLive: boolean) {
    clearInterval(timer);
    timer = isLive && !isFull ? setInterval(receive, 20) : undefined;
    trigger("feed");
  }

  function emptyInbox() {
    isFull = !orders.add(inbox.splice(0));
    if (isFull) setLive(false);
  }

  on("arrival", throttle(250, emptyInbox));
  onDispose(() => clearInterval(timer));

  return {
    setLive,
    status: derive(function readStatus() {
      watch("feed");
      return { isLive: timer !== undefined, isFull };
    }),
  };
});
