// The corner button, and the frame with its tabs.
import { h, setText, type Tab } from "./dom.js";
import { STYLES } from "./styles.js";

const TAB_STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

/** The last of `tabs` is that of the problems. */
export function createPanel(
  tabs: Tab[],
  countProblems: () => number,
  isOpen: boolean,
): { host: HTMLElement; refresh(this: void): void } {
  let selected = 0;
  const badges = [h("span", { class: "badge" }), h("span", { class: "badge" })] as const;
  const tabButtons = tabs.map(({ title }, at) =>
    h(
      "button",
      { role: "tab", id: `tab${at}`, "aria-controls": `page${at}`, click: () => select(at) },
      title,
    ),
  );
  tabButtons.at(-1)!.append(" ", badges[1]);
  const pages = tabs.map(({ element }, at) =>
    h("div", { role: "tabpanel", id: `page${at}`, "aria-labelledby": `tab${at}` }, element),
  );
  const corner = h("button", { class: "corner", click: () => setOpen(true) }, "Flags ", badges[0]);
  const frame = h(
    "section",
    { class: "frame", "aria-label": "gargoyle-flags devtools", keydown: onKey },
    h(
      "header",
      {},
      h("strong", {}, "gargoyle-flags"),
      h("div", { role: "tablist", keydown: onTabKey }, ...tabButtons),
      h("button", { class: "close", "aria-label": "Close", click: () => setOpen(false) }, "×"),
    ),
    ...pages,
  );
  const host = document.createElement("gargoyle-devtools");
  host.attachShadow({ mode: "open" }).append(h("style", {}, STYLES), corner, frame);

  function refresh(): void {
    const count = countProblems();
    for (const badge of badges) {
      setText(badge, `${count}`);
      badge.classList.toggle("alarm", count > 0);
    }
    corner.setAttribute(
      "aria-label",
      `Open the flags panel: ${count} ${count === 1 ? "problem" : "problems"}`,
    );
    if (isOpen) tabs[selected]!.refresh();
  }

  function layOut(): void {
    corner.hidden = isOpen;
    frame.hidden = !isOpen;
    tabButtons.forEach((button, at) => {
      button.setAttribute("aria-selected", `${at === selected}`);
      button.tabIndex = at === selected ? 0 : -1;
      pages[at]!.hidden = at !== selected;
    });
  }

  function select(at: number): void {
    selected = at;
    layOut();
    refresh();
    (isOpen ? tabButtons[at]! : corner).focus();
  }

  function setOpen(open: boolean): void {
    isOpen = open;
    select(open && countProblems() ? tabs.length - 1 : selected);
  }

  function onKey(event: KeyboardEvent): void {
    // The page's own shortcuts must not hear what is typed here.
    event.stopPropagation();
    if (event.key === "Escape") setOpen(false);
  }

  function onTabKey({ key }: KeyboardEvent): void {
    const step = TAB_STEPS[key];
    if (step) select((selected + step + tabs.length) % tabs.length);
  }

  layOut();
  return { host, refresh };
}
