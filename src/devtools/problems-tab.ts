import { isSameList } from "../data/contents.js";
import type { Problem } from "../debug/diagnosis/problems.js";
import { oneLine } from "../internal/index.js";
import { h, type Tab } from "./dom.js";

function cardOf({ code, message, path, before, after }: Problem): HTMLElement {
  return h(
    "li",
    {},
    h(
      "div",
      { class: "title" },
      h("b", {}, code),
      path !== undefined && h("code", {}, oneLine(path)),
    ),
    path !== undefined &&
      h(
        "div",
        { class: "change" },
        "The view has ",
        h("del", {}, before),
        " and the data has ",
        h("ins", {}, after),
      ),
    h("p", {}, message),
  );
}

export function createProblemsTab(problems: Problem[]): Tab {
  const element = h("ul", { class: "problems scroll", tabindex: 0, "aria-label": "Problems" });
  let shown: Problem[] | undefined;
  return {
    title: "Problems",
    element,
    refresh() {
      if (shown && isSameList(shown, problems)) return;
      shown = [...problems];
      const none = h(
        "li",
        { class: "empty" },
        "No problems. Every mounted view is checked once a second.",
      );
      element.replaceChildren(...(shown.length ? shown.map(cardOf) : [none]));
    },
  };
}
