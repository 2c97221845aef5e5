// Living in someone else's page, without closing or being shut out by its dialogs and menus.
import type { Stop } from "gargoyle-flags";
import type { PageFocus } from "./focus.js";

/** What a page listens for, to close something at a click or a focus outside it. */
const SHIELDED = [
  ...["pointerdown", "pointerup", "mousedown", "mouseup", "touchstart", "touchend", "click"],
  ...["focus", "blur", "focusin", "focusout", "keydown", "keyup"],
];

/** A copy that stays inside the panel's shadow root, for the events that the panel needs. */
function copyOf(event: Event): Event | undefined {
  const inside = { bubbles: true, cancelable: true };
  if (event.type === "click") return new MouseEvent("click", inside);
  if (event.type === "pointerdown")
    return new PointerEvent(event.type, { pointerId: (event as PointerEvent).pointerId });
  if (event.type !== "keydown") return undefined;
  return new KeyboardEvent("keydown", { ...inside, key: (event as KeyboardEvent).key });
}

/** Stops the panel's events at the window, before the document's listeners of either phase. */
export function shieldEvents(host: HTMLElement, frame: HTMLElement, focus: PageFocus): Stop {
  function shield(event: Event): void {
    const path = event.composedPath();
    const isRedirected = !frame.hidden && focus.isEscapeInPanel(event);
    const target = isRedirected ? frame : (path[0] as HTMLElement);
    if (!isRedirected && !path.includes(host)) {
      if (focus.hides(event, target)) event.stopImmediatePropagation();
      return;
    }
    // While the panel is closed, the keys are the page's.
    if (event.type.startsWith("key") && target.matches(".corner")) return;
    event.stopImmediatePropagation();
    focus.noteInPanel(event, target);
    const copy = copyOf(event);
    if (copy && target.dispatchEvent(copy) === false) event.preventDefault();
  }
  for (const type of SHIELDED) addEventListener(type, shield, true);
  return () => {
    for (const type of SHIELDED) removeEventListener(type, shield, true);
  };
}

/** All that is outside a modal dialog is inert, and a click outside a popover closes it. */
function findTopLayer(host: HTMLElement): Element | undefined {
  if (!("showPopover" in host)) return undefined;
  const open = [...document.querySelectorAll("dialog:modal, :popover-open:not([popover=manual])")];
  // The browser does not say which is on top, but that one has the focus.
  const focused = open.filter((each) => each.contains(document.activeElement));
  const around = focused.at(-1) ?? document;
  return open.filter((each) => around.contains(each)).at(-1);
}

/** Puts the panel in `home`, or in the dialog or popover that is open. */
export function keepUsable(host: HTMLElement, home: Element): void {
  const topLayer = findTopLayer(host);
  const parent = topLayer ?? home;
  // Some libraries make all that is beside their own dialog inert.
  if (host.inert) host.inert = false;
  if (host.parentNode === parent) return;
  host.toggleAttribute("popover", false);
  parent.append(host);
  if (!topLayer) return;
  // In the top layer itself, the dialog cannot clip or move it.
  host.popover = "manual";
  host.showPopover();
}
