// Setting a brush by pointer. A finger that moves up or down is about to scroll the page, and sets none.
import { BIN_WIDTH, type Range } from "../data/queries.js";
import { LIMIT } from "../data/table.js";

/** How many pixels a finger may stray before it counts as moving sideways. */
const FINGER_SLACK = 4;
/** How many pixels it may move up or down in a tap. */
const TAP_SLACK = 15;

const isSideways = (start: PointerEvent, now: PointerEvent): boolean =>
  Math.abs(now.clientX - start.clientX) > Math.abs(now.clientY - start.clientY) + FINGER_SLACK;

export function brushByPointer(canvas: HTMLCanvasElement, setBrush: (range: Range) => void): void {
  function binAt({ offsetX }: PointerEvent): number {
    const value = Math.min(LIMIT - 1, Math.max(0, (offsetX / canvas.clientWidth) * LIMIT));
    return value - (value % BIN_WIDTH);
  }
  canvas.onpointerdown = (press) => {
    if (press.button !== 0) return;
    const start = binAt(press);
    let isBrushing = press.pointerType !== "touch";
    canvas.setPointerCapture(press.pointerId);
    canvas.onpointermove = (event) => {
      if (!canvas.hasPointerCapture(event.pointerId)) return;
      isBrushing ||= isSideways(press, event);
      if (!isBrushing) return;
      const end = binAt(event);
      setBrush({ from: Math.min(start, end), to: Math.max(start, end) + BIN_WIDTH });
    };
  };
}

/** Chromium moves a slider as soon as it is touched. That value waits for a tap or a sideways move. */
export function onSlide(slider: HTMLInputElement, setValue: (value: number) => void): void {
  let touch: { press: PointerEvent; before: string; waiting?: number } | undefined;

  function accept(): void {
    if (touch?.waiting !== undefined) setValue(touch.waiting);
    touch = undefined;
  }

  slider.oninput = () => {
    if (!touch) return setValue(slider.valueAsNumber);
    touch.waiting = slider.valueAsNumber;
    slider.value = touch.before;
  };
  slider.onpointerdown = (press) => {
    if (press.pointerType === "touch") touch = { press, before: slider.value };
  };
  slider.onpointermove = (event) => {
    if (touch && isSideways(touch.press, event)) accept();
  };
  slider.onpointerup = ({ clientY }) => {
    if (touch && Math.abs(clientY - touch.press.clientY) < TAP_SLACK) accept();
    touch = undefined;
  };
  slider.onpointercancel = () => (touch = undefined);
}
