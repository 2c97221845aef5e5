// Runs in the page: the dashboard, drawn through its flags or by calling the same functions by hand.
import { getSession } from "gargoyle-flags";
import { mountDevtools } from "gargoyle-flags/devtools";
import { startDrawing } from "../examples/dashboard/app.ts";
import {
  countByBin,
  EVERYTHING,
  findMatches,
  readPage,
  summarise,
} from "../examples/dashboard/data/queries.ts";
import { createParts } from "../examples/dashboard/parts/index.ts";
import { feedStore } from "../examples/dashboard/stores/feed.ts";
import { filterStore } from "../examples/dashboard/stores/filter.ts";
import { ordersStore } from "../examples/dashboard/stores/orders.ts";
import { time } from "./portable.js";

const session = getSession();
const draw = createParts(session);
const nextFrame = () => new Promise(requestAnimationFrame);
const brushOf = (step) => ({ from: 2 * (step % 20), to: 60 + 2 * (step % 20) });

const VARIANTS = {
  flags() {
    startDrawing(session, draw);
    return {
      brush: (range) => session.flush(filterStore().setBrush("price", range)),
      edit: (row, values) => session.flush(ordersStore().edit(row, values)),
    };
  },
  byHand() {
    const table = ordersStore().read();
    const buffer = new Uint32Array(table.city.length);
    const filter = { city: undefined, price: EVERYTHING, minutes: EVERYTHING };
    let priceCounts = countByBin(table, "price", filter.city, filter.minutes);
    let edits = 0;
    function drawAll() {
      draw.price(priceCounts, filter.price);
      draw.minutes(countByBin(table, "minutes", filter.city, filter.price), filter.minutes);
      const matches = findMatches(table, filter, buffer);
      draw.summary(summarise(table, matches));
      draw.table(readPage(table, matches, 0));
    }
    return {
      brush(range) {
        filter.price = range;
        drawAll();
      },
      edit(row, { price, minutes }) {
        table.price[row] = price;
        table.minutes[row] = minutes;
        priceCounts = countByBin(table, "price", filter.city, filter.minutes);
        drawAll();
        draw.undo(++edits);
      },
    };
  },
};

const apps = { flags: VARIANTS.flags(), byHand: VARIANTS.byHand() };

const OPERATIONS = {
  brush: (app, step) => app.brush(brushOf(step)),
  edit: (app, step) => app.edit(0, { price: 40 + step, minutes: 30 + step }),
};

/** The mean script time of 20 of each operation, one in a frame, and what the page shows afterwards. */
globalThis.sample = async (variant) => {
  const times = { brush: 0, edit: 0 };
  // Each variant starts from the same data, which the other has edited.
  apps[variant].edit(0, { price: 0, minutes: 0 });
  for (const [name, operate] of Object.entries(OPERATIONS)) {
    for (let step = 0; step < 20; step++) {
      await nextFrame();
      times[name] += time(() => operate(apps[variant], step)) / 20;
    }
  }
  const parts = [...document.querySelectorAll(".figures, .range, tbody")];
  return { times, shown: parts.map((each) => each.textContent).join() };
};

/** With the panel open and the feed running: brushes at every frame for a second, rests for two, and so on. */
globalThis.findLongestFrame = async (seconds) => {
  const stop = mountDevtools({ open: true });
  feedStore().setLive(true);
  // The panel and the first checks run cold, which a visitor meets only at the load.
  await new Promise((resolve) => setTimeout(resolve, 1500));
  const start = await nextFrame();
  let [last, longest] = [performance.now(), 0];
  for (let step = 0; last - start < seconds * 1000; step++) {
    if ((last - start) % 3000 < 1000) apps.flags.brush(brushOf(step));
    await nextFrame();
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  }
  stop();
  return longest;
};
