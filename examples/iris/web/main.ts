import { createSession } from "gargoyle-flags";
import { mountDevtools } from "gargoyle-flags/devtools";
import csv from "../iris.csv?raw";
import { IrisStore, parseFlowers } from "../store.js";
import { mountControls } from "./controls.js";
import { mountPlot } from "./plot.js";
import { mountTable } from "./table.js";

const store = new IrisStore(parseFlowers(csv));
store.select(30, 1);

const session = createSession().init("iris", "title");
const section = (id: string): HTMLElement => document.getElementById(id)!;

mountDevtools();
mountControls(section("controls"), session.scope("controls"), store);
mountPlot(section("plot"), session.scope("plot"), store);
mountTable(section("table"), session.scope("table"), store);
