// Living in someone else's page, without closing or being shut out by its dialogs and menus.
import type { Stop } from "gargoyle-flags";

/** What a page listens for, to act on typing, or to close something at a click or a focus outside it. */
const SHIELDED = [
  ...["pointerdown", "pointerup", "mousedown", "mouseup", "touchstart", "touchend", "click"],
  ...["dblclick", "focus", "blur", "focusin", "focusout", "keydown", "keypress", "keyup"],
  ...["beforeinput", "textInput", "input", "cut", "copy", "paste"],
  ...["compositionstart", "compositionupdate", "compositionend"],
];

/** A plain `Event` stays in the shadow root. In Firefox, a new `KeyboardEvent` would leave it. */
function copyOf(event: Event): Event {
  const { type, bubbles, key, pointerId } = event as KeyboardEvent & PointerEvent;
  return Object.assign(new Event(type, { bubbles, cancelable: true }), { key, pointerId });
}

/** A focus trap takes back a focus that goes to another element, but not one that goes nowhere. */
function blurPage(host: HTMLElement): void {
  let focused = document.activeElement;
  while (focused !== host && focused?.shadowRoot?.activeElement) {
    focused = focused.shadowRoot.activeElement;
  }
  if (focused !== host && focused instanceof HTMLElement) focused.blur();
}

/** Stops the panel's events at the window, before the document's listeners of either phase. */
export function shieldEvents(host: HTMLElement, frame: HTMLElement): Stop {
  /** The keys that went down in the open panel. One may come up elsewhere, as Escape does. */
  const heldKeys = new Set<string>();

  function isOfPanel(event: Event, path: EventTarget[]): boolean {
    // An event at the host itself was dispatched by the page.
    if (!(event instanceof KeyboardEvent)) return path.indexOf(host) > 0;
    if (event.type === "keyup") return heldKeys.delete(event.code);
    const isInFrame = path.includes(frame);
    if (!isInFrame) heldKeys.delete(event.code);
    else if (!event.repeat) heldKeys.add(event.code);
    return isInFrame;
  }

  function shield(event: Event): void {
    const path = event.composedPath();
    if (!isOfPanel(event, path)) return;
    event.stopImmediatePropagation();
    if (event.type === "mousedown") blurPage(host);
    // The panel's own listeners have been cut off too, so they get a copy.
    if (event.type !== "keyup" && !path[0]?.dispatchEvent(copyOf(event))) event.preventDefault();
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
