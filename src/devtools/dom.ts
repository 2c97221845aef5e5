type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | ((event: never) => unknown)>;

/** Makes an element. A string child is always text, and a function attribute is a listener. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value as EventListener);
    else element.setAttribute(name, `${value}`);
  }
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

/** Leaves equal text alone, so that it can be selected while the panel refreshes. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** In jsdom, `:focus-within` throws once the focused element has been removed. */
export function hasFocus(element: Element): boolean {
  const root = element.getRootNode() as Partial<ShadowRoot>;
  try {
    return element.contains(root.activeElement ?? null);
  } catch {
    // In happy-dom, `activeElement` throws while another shadow root has the focus.
    return false;
  }
}

/**
 * Call it before `list` is redrawn, and call its result after. A row that is removed or moved drops the
 * focus to the body, and the next keys would then go to the page.
 */
export function keepFocusNear(list: HTMLElement): () => void {
  const hadFocus = hasFocus(list);
  return () => {
    if (hadFocus && !hasFocus(list)) list.focus({ preventScroll: true });
  };
}

let counts: Intl.NumberFormat | undefined;

export function formatCount(count: number): string {
  counts ??= new Intl.NumberFormat("en");
  return counts.format(count);
}

export function formatMs(ms: number): string {
  if (ms >= 1000) return `${(ms / 1000).toFixed(1)} s`;
  return `${ms.toFixed(ms < 100 ? 1 : 0)} ms`;
}

export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export interface Search {
  element: HTMLInputElement;
  /** In lower case. */
  query(): string;
  /** Returns false if it was empty. */
  clear(this: void): boolean;
}

export function createSearch(onChange: () => void): Search {
  const attributes = {
    type: "search",
    placeholder: "Search",
    "aria-label": "Search",
    input: onChange,
  };
  const element = h("input", attributes);
  return {
    element,
    query: () => element.value.trim().toLowerCase(),
    clear() {
      if (element.value === "") return false;
      element.value = "";
      onChange();
      return true;
    },
  };
}

/** Listing flags or watchers walks the whole session, so only every so many refreshes do it. */
export const REFRESHES_PER_LISTING = 5;

/** One of the panel's pages. Only the one that is shown is refreshed. */
export interface Tab {
  title: string;
  element: HTMLElement;
  refresh(): void;
  /** Returns false if there was no search to clear. */
  clearSearch?(): boolean;
  /** Lets go of what would keep a session alive. */
  hide?(): void;
}
