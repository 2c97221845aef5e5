// The whole wiring. Each observer only draws, and names no flag.
import type { Session } from "gargoyle-flags";
import type { Draw } from "./parts/index.js";
import { feedStore } from "./stores/feed.js";
import { filterStore } from "./stores/filter.js";
import { ordersStore } from "./stores/orders.js";
import { resultsStore } from "./stores/results.js";
import { viewportStore } from "./stores/viewport.js";

export function startDrawing(session: Session, draw: Draw): void {
  const { observe } = session;
  const { editCount } = ordersStore(session);
  const { city, brush } = filterStore(session);
  const { counts, summary } = resultsStore(session);
  const { page } = viewportStore(session);
  const { status } = feedStore(session);

  observe(() => draw.city(city()), { name: "city" });
  observe(() => draw.feed(status()), { name: "feed" });
  observe(() => draw.undo(editCount()), { name: "undo" });
  observe(() => draw.price(counts.price(), brush.price()), { name: "price" });
  observe(() => draw.minutes(counts.minutes(), brush.minutes()), { name: "minutes" });
  observe(() => draw.summary(summary()), { name: "summary" });
  observe(() => draw.table(page()), { name: "table" });
}
