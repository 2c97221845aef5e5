import { readFileSync } from "node:fs";
import { createSession } from "gargoyle-flags";
import { IrisStore, parseFlowers } from "../store.js";
import { mountApp } from "./app.js";

const csv = readFileSync(new URL("../iris.csv", import.meta.url), "utf8");
const session = createSession();
const controls = mountApp(session, new IrisStore(parseFlowers(csv)), console.log);

const refreshes = { table: 0, plot: 0 };
session.events.on("run", ({ scope }) => refreshes[scope as keyof typeof refreshes]++);

function step(title: string, action: () => void): void {
  console.log(`> ${title}\n`);
  action();
  session.flush();
  console.log(`Refreshes so far: table ${refreshes.table}, plot ${refreshes.plot}\n`);
}

step("Change the data to 5 rows × 10, with no trigger", () => controls.change(5, 10));
step('Trigger "iris"', () => controls.show());
