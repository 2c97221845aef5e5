import { readFileSync } from "node:fs";
import { createSession } from "gargoyle-flags";
import { record } from "gargoyle-flags/testing";
import { IrisStore, parseFlowers } from "../store.js";
import { mountApp } from "./app.js";

const csv = readFileSync(new URL("../iris.csv", import.meta.url), "utf8");
const session = createSession();
const controls = mountApp(session, new IrisStore(parseFlowers(csv)), console.log);

const { runs, trace } = record(session);
const refreshes = (view: string): number => runs.filter((name) => name === view).length;

function step(title: string, action: () => void): void {
  console.log(`> ${title}\n`);
  action();
  session.flush();
  console.log(`Refreshes so far: table ${refreshes("drawTable")}, plot ${refreshes("drawPlot")}\n`);
}

step("Change the data to 5 rows × 10, with no trigger", () => controls.change(5, 10));
step('Trigger "iris"', () => controls.show());
console.log(`> The trace\n\n${trace()}`);
