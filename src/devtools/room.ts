// The room that the panel takes: how tall it is, and how the page can be scrolled clear of it.
import { h } from "./dom.js";

const MIN_HEIGHT = 90;
const KEY_STEPS: Record<string, number> = { ArrowUp: 40, ArrowDown: -40 };

/** Returns the grip by which `frame` is resized, with a pointer or the arrow keys. */
export function createGrip(frame: HTMLElement): HTMLElement {
  function resize(height: number): void {
    frame.style.height = `${Math.max(MIN_HEIGHT, height)}px`;
    grip.setAttribute("aria-valuenow", `${Math.round((100 * frame.offsetHeight) / innerHeight)}`);
  }
  const grip: HTMLElement = h("div", {
    class: "grip",
    role: "separator",
    tabindex: 0,
    "aria-label": "Resize the panel",
    pointerdown: ({ pointerId }: PointerEvent) => grip.setPointerCapture(pointerId),
    pointermove({ pointerId, clientY }: PointerEvent) {
      if (grip.hasPointerCapture(pointerId)) resize(frame.getBoundingClientRect().bottom - clientY);
    },
    keydown(event: KeyboardEvent) {
      const step = KEY_STEPS[event.key];
      if (!step) return;
      event.preventDefault();
      resize(frame.offsetHeight + step);
    },
  });
  return grip;
}

/** Where the page's own content ends, without the room that is added below it. */
function measurePage(): number {
  const { body, documentElement, scrollingElement } = document;
  // With no doctype, the body reports the scroll height of the whole window, and so of that room too.
  if (!body || body === scrollingElement) return documentElement.offsetHeight;
  const bodyEnd = body.getBoundingClientRect().top + scrollY + body.scrollHeight;
  return Math.ceil(Math.max(documentElement.offsetHeight, bodyEnd));
}

/**
 * Returns a function that lets the page scroll `height` pixels past its end. It uses a style sheet,
 * as an element or an attribute of ours could upset the page's layout or its hydration.
 */
export function createRoomMaker(): (height: number) => void {
  const sheet = new CSSStyleSheet();
  let applied = "";
  return (height) => {
    const rules =
      height > 0
        ? `:root { scroll-padding-bottom: ${height}px; }
           :root::after { content: ""; position: absolute; top: 0; left: 0; width: 1px; height: ${measurePage() + height}px; visibility: hidden; }`
        : "";
    if (rules === applied) return;
    applied = rules;
    sheet.replaceSync(rules);
    const others = document.adoptedStyleSheets.filter((each) => each !== sheet);
    document.adoptedStyleSheets = rules ? [...others, sheet] : others;
  };
}
