import type { Session } from "gargoyle-flags";
import type { IrisStore } from "../store.js";
import { mountControls, type Controls } from "./controls.js";
import { mountPlot } from "./plot.js";
import { mountTable } from "./table.js";

/** The three modules share a store and a flag, and do not import each other. */
export function mountApp(
  session: Session,
  store: IrisStore,
  print: (text: string) => void,
): Controls {
  session.init("iris");
  mountTable(session.scope("table"), store, print);
  mountPlot(session.scope("plot"), store, print);
  return mountControls(session.scope("controls"), store);
}
