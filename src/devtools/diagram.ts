// Draws who triggers a flag, and whom it wakes.
import { h } from "./dom.js";

export const MAX_BOXES = 7;
const PITCH = 32;
const SVG = "http://www.w3.org/2000/svg";

/** Arrows from a column of `from` boxes to one of `to` boxes, where one of the two is 1. */
function drawArrows(from: number, to: number): Element {
  const height = Math.max(from, to) * PITCH;
  const yOf = (at: number, count: number): number =>
    height / 2 + (count > 1 ? at - (count - 1) / 2 : 0) * PITCH;
  let path = "";
  for (let at = 0; at < from * to; at++) {
    const start = yOf(at, from);
    const end = yOf(at, to);
    path += `M0 ${start}C16 ${start} 12 ${end} 30 ${end}m-5 -4l5 4l-5 4`;
  }
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("viewBox", `0 0 32 ${height}`);
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", path);
  return svg;
}

function drawColumn(title: string, labels: string[], none: string): HTMLElement {
  const boxes = labels.map((label) => h("li", { title: label }, label));
  return h(
    "ul",
    { "aria-label": title },
    ...(boxes.length ? boxes : [h("li", { class: "none" }, none)]),
  );
}

export function drawDiagram(
  flag: string,
  hasFired: boolean,
  callers: string[],
  watchers: string[],
): HTMLElement {
  return h(
    "div",
    { class: "diagram" },
    h("h3", {}, "Triggered by"),
    h("h3", {}, "Wakes"),
    drawColumn("Triggered by", callers, hasFired ? "not recorded" : "nobody yet"),
    drawArrows(callers.length, 1),
    h("code", { title: flag }, flag),
    drawArrows(1, watchers.length),
    drawColumn("Wakes", watchers, "nobody"),
  );
}
