// The corner button, and the frame with its tabs.
import { countOf, h, setText, type Tab } from "./dom.js";
import { shieldEvents } from "./guest.js";
import { createGrip, createRoomMaker } from "./room.js";
import { STYLES } from "./styles.js";

const TAB_STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

interface Page {
  tab: Tab;
  button: HTMLElement;
  element: HTMLElement;
}

function createPage(tab: Tab, at: number, onChoose: (at: number) => void): Page {
  const buttonId = `tab${at}`;
  const pageId = `page${at}`;
  return {
    tab,
    button: h(
      "button",
      { role: "tab", id: buttonId, "aria-controls": pageId, click: () => onChoose(at) },
      tab.title,
    ),
    element: h("div", { role: "tabpanel", id: pageId, "aria-labelledby": buttonId }, tab.element),
  };
}

function createHost(...children: HTMLElement[]): HTMLElement {
  const host = document.createElement("gargoyle-devtools");
  // The focus traps of React Aria and react-focus-lock leave such an element alone.
  host.setAttribute("data-react-aria-top-layer", "true");
  host.setAttribute("data-no-focus-lock", "true");
  const shadow = host.attachShadow({ mode: "open" });
  // A Content-Security-Policy may block a style element, but not a constructed sheet.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  shadow.adoptedStyleSheets = [sheet];
  shadow.append(...children);
  return host;
}

/** The last of `tabs` is that of the problems. */
export function createPanel(
  tabs: Tab[],
  countProblems: () => number,
  coversNothing: () => boolean,
  isOpen: boolean,
): { host: HTMLElement; refresh(this: void): void; stop(): void } {
  let selected = 0;
  const cornerBadge = h("span", { class: "badge" });
  const tabBadge = h("span", { class: "badge" });
  const pages = tabs.map((tab, at) => createPage(tab, at, select));
  pages.at(-1)?.button.append(" ", tabBadge);
  const corner = h(
    "button",
    { class: "corner", click: () => setOpen(true) },
    "Flags ",
    cornerBadge,
  );
  const frame = h(
    "section",
    { class: "frame", tabindex: -1, "aria-label": "gargoyle-flags devtools", keydown: onKey },
    h(
      "header",
      {},
      h("strong", {}, "gargoyle-flags"),
      h("div", { role: "tablist", keydown: onTabKey }, ...pages.map(({ button }) => button)),
      h("button", { class: "close", "aria-label": "Close", click: () => setOpen(false) }, "×"),
    ),
    ...pages.map(({ element }) => element),
  );
  frame.append(createGrip(frame));
  const host = createHost(corner, frame);
  const stopShielding = shieldEvents(host, frame);
  const makeRoom = createRoomMaker();

  function refresh(): void {
    // First, as it measures the page, which is quickest before anything is drawn.
    makeRoom(isOpen ? frame.offsetHeight : 0);
    const count = countProblems();
    const isUnchecked = count === 0 && coversNothing();
    setText(cornerBadge, isUnchecked ? "nothing checked" : `${count}`);
    setText(tabBadge, isUnchecked ? "" : `${count}`);
    for (const badge of [cornerBadge, tabBadge]) badge.classList.toggle("alarm", count > 0);
    const verdict = countOf(count, "problem") + (isUnchecked ? ", nothing checked" : "");
    corner.setAttribute("aria-label", `Open the flags panel: ${verdict}`);
    if (isOpen) tabs[selected]?.refresh();
  }

  function layOut(): void {
    corner.hidden = isOpen;
    frame.hidden = !isOpen;
    pages.forEach(({ tab, button, element }, at) => {
      button.setAttribute("aria-selected", `${at === selected}`);
      button.tabIndex = at === selected ? 0 : -1;
      element.hidden = at !== selected;
      if (!isOpen || at !== selected) tab.hide?.();
    });
  }

  function select(at: number): void {
    selected = at;
    layOut();
    refresh();
    const focused = isOpen ? pages[at]?.button : corner;
    focused?.focus({ preventScroll: true });
  }

  function setOpen(open: boolean): void {
    isOpen = open;
    select(open && countProblems() > 0 ? tabs.length - 1 : selected);
  }

  function onKey(event: KeyboardEvent): void {
    if (event.key !== "Escape") return;
    // Or it would also close the page's dialog.
    event.preventDefault();
    if (!tabs[selected]?.clearSearch?.()) setOpen(false);
  }

  function onTabKey({ key }: KeyboardEvent): void {
    const step = TAB_STEPS[key];
    if (step) select((selected + step + tabs.length) % tabs.length);
  }

  function stop(): void {
    stopShielding();
    makeRoom(0);
    host.remove();
  }

  layOut();
  return { host, refresh, stop };
}
