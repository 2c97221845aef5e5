import { BIN_WIDTH, EVERYTHING, isBrushed, type Range } from "../data/queries.js";
import { LIMIT } from "../data/table.js";
import { cloneTemplate, counted, find } from "./dom.js";
import { brushByPointer, onSlide } from "./gestures.js";

// These show on a light page and on a dark one, so a change of theme needs no redraw.
const COLOURS = { inside: "#7c5cf0", outside: "#8884a455", brush: "#7c5cf01c" };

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

export function createHistogram(part: HTMLElement, setBrush: (range: Range) => void) {
  part.append(cloneTemplate("histogram"));
  const canvas = find<HTMLCanvasElement>(part, "canvas");
  const from = find<HTMLInputElement>(part, "[name=from]");
  const to = find<HTMLInputElement>(part, "[name=to]");
  brushByPointer(canvas, setBrush);
  // One slider pushes the other ahead of it.
  onSlide(from, (value) => setBrush({ from: value, to: Math.max(+to.value, value + BIN_WIDTH) }));
  onSlide(to, (value) => setBrush({ from: Math.min(+from.value, value - BIN_WIDTH), to: value }));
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
