import { BIN_WIDTH, EVERYTHING, isBrushed, type Range } from "../data/queries.js";
import { LIMIT } from "../data/table.js";
import { cloneTemplate, counted, find } from "./dom.js";

// These show on a light page and on a dark one, so a change of theme needs no redraw.
const COLOURS = { inside: "#7c5cf0", outside: "#8884a455", brush: "#7c5cf01c" };

/** How many pixels a finger may stray before it counts as moving sideways. */
const FINGER_SLACK = 4;

function paint(canvas: HTMLCanvasElement, counts: Uint32Array, brush: Range): void {
  const { width, height } = canvas;
  const context = canvas.getContext("2d")!;
  const [unit, highest] = [width / LIMIT, Math.max(1, ...counts)];
  context.clearRect(0, 0, width, height);
  context.fillStyle = COLOURS.brush;
  if (isBrushed(brush))
    context.fillRect(brush.from * unit, 0, (brush.to - brush.from) * unit, height);
  counts.forEach((count, bin) => {
    const value = bin * BIN_WIDTH;
    const barHeight = (count / highest) * height * 0.94;
    context.fillStyle = value >= brush.from && value < brush.to ? COLOURS.inside : COLOURS.outside;
    context.fillRect(value * unit + 2, height - barHeight, BIN_WIDTH * unit - 4, barHeight);
  });
}

function brushByPointer(canvas: HTMLCanvasElement, setBrush: (range: Range) => void): void {
  function binAt({ offsetX }: PointerEvent): number {
    const value = Math.min(LIMIT - 1, Math.max(0, (offsetX / canvas.clientWidth) * LIMIT));
    return value - (value % BIN_WIDTH);
  }
  let press = { start: 0, x: 0, y: 0, isBrushing: false };
  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    const isBrushing = event.pointerType !== "touch";
    press = { start: binAt(event), x: event.clientX, y: event.clientY, isBrushing };
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    // A finger that moves up or down is about to scroll the page.
    const { start, x, y } = press;
    press.isBrushing ||= Math.abs(event.clientX - x) > Math.abs(event.clientY - y) + FINGER_SLACK;
    if (!press.isBrushing) return;
    const end = binAt(event);
    setBrush({ from: Math.min(start, end), to: Math.max(start, end) + BIN_WIDTH });
  };
}

export function createHistogram(part: HTMLElement, setBrush: (range: Range) => void) {
  part.append(cloneTemplate("histogram"));
  const canvas = find<HTMLCanvasElement>(part, "canvas");
  const from = find<HTMLInputElement>(part, "[name=from]");
  const to = find<HTMLInputElement>(part, "[name=to]");
  brushByPointer(canvas, setBrush);
  // One slider pushes the other ahead of it.
  from.oninput = () =>
    setBrush({ from: +from.value, to: Math.max(+to.value, +from.value + BIN_WIDTH) });
  to.oninput = () =>
    setBrush({ from: Math.min(+from.value, +to.value - BIN_WIDTH), to: +to.value });
  find(part, "button").onclick = () => setBrush(EVERYTHING);

  return counted(part, (counts: Uint32Array, brush: Range) => {
    paint(canvas, counts, brush);
    from.valueAsNumber = brush.from;
    to.valueAsNumber = brush.to;
    find(part, ".range").textContent = isBrushed(brush)
      ? `${brush.from} to ${brush.to - 1}`
      : "Drag to brush";
  });
}
