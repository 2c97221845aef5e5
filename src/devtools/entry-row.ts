// Draws one entry of the timeline.
import { oneLine } from "../internal/index.js";
import { countOf, formatCount, formatMs, h, setText } from "./dom.js";
import type { Entry, RunCounts } from "./entries.js";
import type { Row } from "./long-list.js";
import type { Step } from "./story.js";

function formatTime(time: number): string {
  const date = new Date(time);
  const milliseconds = `${date.getMilliseconds()}`.padStart(3, "0");
  return `${date.toTimeString().slice(0, 8)}.${milliseconds}`;
}

function drawLine({ kind, name, detail }: Step, ...extras: (HTMLElement | false)[]): HTMLElement {
  return h(
    "div",
    { class: "step" },
    h("span", { class: kind }, kind === "held" ? "held back" : kind),
    h("code", {}, oneLine(name)),
    detail && h("small", {}, oneLine(detail)),
    ...extras,
  );
}

function drawEffects({ effects }: Step): HTMLElement[] {
  if (effects.length === 0) return [];
  const drawStep = (step: Step): HTMLElement => {
    const time = step.kind !== "error" && h("span", { class: "ms" }, formatMs(step.ms));
    return h("li", {}, drawLine(step, time), ...drawEffects(step));
  };
  return [h("ul", {}, ...effects.map(drawStep))];
}

function drawStory(top: Step): HTMLElement[] {
  const leftOut = top.story.size - top.story.kept;
  const more = leftOut > 0 ? [h("small", {}, `and ${formatCount(leftOut)} more`)] : [];
  return [...drawEffects(top), ...more];
}

function drawExample(title: string, top: Step): HTMLElement {
  const line = h(
    "div",
    { class: "step" },
    h("span", {}, title),
    h("time", {}, formatTime(top.story.time)),
    h("span", { class: "ms" }, formatMs(top.ms)),
  );
  return h("li", { class: title }, line, ...drawStory(top));
}

function drawCounts([name, { held, run }]: [string, RunCounts]): HTMLElement {
  const text = `held back ${countOf(held, "time")}, ran ${countOf(run, "time")}`;
  const line = h("div", { class: "step" }, h("code", {}, oneLine(name)), h("small", {}, text));
  return h("li", { class: "counts" }, line);
}

function drawFolded({ watchers, latest, slowest }: Entry, isOpen: boolean): HTMLElement[] {
  const counts = [...watchers].filter(([, { held }]) => held > 0).map(drawCounts);
  const examples = isOpen ? [drawExample("latest", latest), drawExample("slowest", slowest)] : [];
  return [h("ul", {}, ...counts, ...examples)];
}

/** Its first line stays in the page, so that its button can be pressed while a feed runs. */
export function createEntryRow(entry: Entry): Row {
  let isOpen = false;
  let drawnVersion: number | undefined;
  let body: HTMLElement[] = [];
  const fold = h("button", { class: "fold", title: "The latest and the slowest", click: toggle });
  const time = h("time");
  const ms = h("span", { class: "ms" });
  const element = h("li", {}, drawLine(entry.latest, fold, time, ms));

  function draw(): void {
    const { count, latest } = entry;
    drawnVersion = entry.version;
    fold.hidden = count === 1;
    fold.setAttribute("aria-expanded", `${isOpen}`);
    setText(fold, count === 1 ? "" : `× ${formatCount(count)}`);
    setText(time, formatTime(latest.story.time));
    setText(ms, latest.kind === "error" ? "" : formatMs(entry.ms));
    for (const each of body) each.remove();
    body = count === 1 ? drawStory(latest) : drawFolded(entry, isOpen);
    element.append(...body);
  }

  function toggle(): void {
    isOpen = !isOpen;
    draw();
  }

  return {
    element,
    update() {
      if (drawnVersion !== entry.version) draw();
    },
  };
}
