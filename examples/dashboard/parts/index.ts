// Sets up each part of the page with the actions that it calls, and returns the functions that draw them.
import type { Session } from "gargoyle-flags";
import { feedStore } from "../stores/feed.js";
import { filterStore } from "../stores/filter.js";
import { ordersStore } from "../stores/orders.js";
import { viewportStore } from "../stores/viewport.js";
import { createCityFilter, createFeedSwitch, createUndo } from "./controls.js";
import { createDetails } from "./detail.js";
import { find } from "./dom.js";
import { ignoreStrayClicks } from "./double-click.js";
import { createHistogram } from "./histogram.js";
import { createSummary } from "./summary.js";
import { createTable } from "./table.js";

export type Draw = ReturnType<typeof createParts>;

export function createParts(session: Session) {
  const { undo } = ordersStore(session);
  const filter = filterStore(session);
  const { scrollTo } = viewportStore(session);
  const part = (id: string): HTMLElement => find(document, `#${id}`);
  ignoreStrayClicks(find(document, "main"));

  // A new filter shows its first orders.
  const setCity: typeof filter.setCity = (city) => {
    filter.setCity(city);
    scrollTo(0);
  };
  const setBrush: typeof filter.setBrush = (column, range) => {
    filter.setBrush(column, range);
    scrollTo(0);
  };

  return {
    city: createCityFilter(part("city"), setCity),
    feed: createFeedSwitch(part("feed"), feedStore(session).setLive),
    undo: createUndo(part("undo"), undo),
    summary: createSummary(part("summary")),
    price: createHistogram(part("price"), (range) => setBrush("price", range)),
    minutes: createHistogram(part("minutes"), (range) => setBrush("minutes", range)),
    table: createTable(part("table"), scrollTo, createDetails(session, part("details"))),
  };
}
