import { isSameList } from "../data/contents.js";
import type { Checker } from "../debug/diagnosis/checker.js";
import type { Problem } from "../debug/diagnosis/problems.js";
import { oneLine } from "../internal/index.js";
import { countOf, h, setText, type Tab } from "./dom.js";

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

export function createProblemsTab(problems: Problem[], covered: Checker["covered"]): Tab {
  const summary = h("small", { class: "covered" });
  const list = h("ul", { class: "problems scroll", tabindex: 0, "aria-label": "Problems" });
  let shown: Problem[] | undefined;
  return {
    title: "Problems",
    element: h("div", { class: "column" }, h("div", { class: "tools" }, summary), list),
    refresh() {
      const views = countOf(covered.views, "view");
      setText(
        summary,
        `The last check covered ${views} and ${countOf(covered.derivedValues, "derived value")}.`,
      );
      if (shown && isSameList(shown, problems)) return;
      shown = [...problems];
      const none = h("li", { class: "empty" }, "No problems.");
      list.replaceChildren(...(shown.length > 0 ? shown.map(cardOf) : [none]));
    },
  };
}
