// The page's focus. A click in the panel leaves it in a field that the user is editing. Where the panel
// must take it, the page does not hear so at once, as its menus would close. The element gets its
// `blur` when the user goes on to another part of the page.

const NOT_TEXT = ["button", "checkbox", "radio", "range", "reset", "submit"].map(
  (type) => `[type=${type}]`,
);
const FIELD = `input:not(${NOT_TEXT.join()}), textarea, [contenteditable]`;

function findFocused(): Element | null {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement && focused.localName !== "gargoyle-devtools") {
    focused = focused.shadowRoot.activeElement;
  }
  return focused;
}

function isEditingPage(): boolean {
  return findFocused()?.matches(FIELD) === true;
}

/** Focuses an element of the panel, unless the user is editing a field of the page. */
export function takeFocus(element: HTMLElement | null | undefined): void {
  if (!isEditingPage()) element?.focus({ preventScroll: true });
}

export class PageFocus {
  #host: HTMLElement;
  /** Whether the user last pressed in the panel, and not a key or in the page. */
  #isPointerInPanel = false;
  /** The element that the page believes to have the focus. */
  #left: WeakRef<HTMLElement> | undefined;

  constructor(host: HTMLElement) {
    this.#host = host;
  }

  /** Call it with each event of the panel. */
  noteInPanel(event: Event, target: Element): void {
    if (event.type === "pointerdown") this.#isPointerInPanel = true;
    if (event.type === "mousedown" && isEditingPage() && !target.matches(FIELD))
      event.preventDefault();
  }

  /** Whether `event` is an Escape that follows a click in the panel, though a field has kept the focus. */
  isEscapeInPanel(event: Event): boolean {
    const { type, key } = event as KeyboardEvent;
    return this.#isPointerInPanel && type === "keydown" && key === "Escape";
  }

  /** Call it with each event of the page. Returns true if the page must not hear it. */
  hides(event: Event, target: HTMLElement): boolean {
    const { type, relatedTarget } = event as FocusEvent;
    if (type === "pointerdown" || type === "keydown") this.#isPointerInPanel = false;
    if (/^(blur|focusout)$/.test(type) && relatedTarget === this.#host && this.#isPointerInPanel) {
      this.#left = new WeakRef(target);
      return true;
    }
    const left = this.#left?.deref();
    if (!left || !/^(pointerdown|focus|focusin)$/.test(type)) return false;
    if (target !== left) this.#deliverBlur(left, type === "pointerdown" ? null : target);
    // It is back, and as far as the page knows, it never left.
    else if (type === "focusin") this.#left = undefined;
    return target === left && type !== "pointerdown";
  }

  /** Gives the focus back to the page, and returns false if the panel had not taken it by a click. */
  giveBack(): boolean {
    const left = this.#left?.deref();
    left?.focus({ preventScroll: true });
    this.#left = undefined;
    return left?.isConnected === true;
  }

  #deliverBlur(element: HTMLElement, next: EventTarget | null): void {
    const details = { composed: true, relatedTarget: next instanceof Element ? next : null };
    this.#left = undefined;
    element.dispatchEvent(new FocusEvent("blur", details));
    element.dispatchEvent(new FocusEvent("focusout", { ...details, bubbles: true }));
  }
}
